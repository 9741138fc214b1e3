\ Colours and styles of text, as a terminal's control sequences:  red >fg bold or attr!
\ The interface is that of ansi.fs, by the authors of Gforth.

base @ decimal

get-current  wordlist dup >order set-current

\ An attribute has a hexadecimal digit for each of:  text colour | background | styles
$10 constant background-digit   $100 constant text-digit
: digit-at ( attribute digit -- u ) / $F and ; \ One digit of an attribute.
: colour: ( n "name" -- n+1 ) dup constant 1+ ; \ Name the terminal's next colour.
: style: ( bit "name" -- bit' ) dup constant 2* ; \ Name the next bit of the styles.

set-current

0
colour: black ( -- colour ) \ As an attribute, the terminal's own colour.
colour: red ( -- colour ) \ Red.
colour: green ( -- colour ) \ Green.
colour: yellow ( -- colour ) \ Yellow.
colour: blue ( -- colour ) \ Blue.
colour: brown ( -- colour ) \ What terminals show as magenta.
colour: cyan ( -- colour ) \ Cyan.
colour: white ( -- colour ) \ White.
drop 1
style: bold ( -- attribute ) \ Heavy or bright text.
style: underline ( -- attribute ) \ Underlined text.
style: blink ( -- attribute ) \ Blinking text.
style: invers ( -- attribute ) \ Text and background exchange their colours.
drop

: >fg ( colour -- attribute ) text-digit * ; \ Text in that colour.
: fg> ( attribute -- colour ) text-digit digit-at ; \ The colour of the text.
: >bg ( colour -- attribute ) background-digit * ; \ A background in that colour.
: bg> ( attribute -- colour ) background-digit digit-at ; \ The colour of the background.
: <a ( -- -1 0 ) -1 0 ; \ Start a list of attributes.
: a> ( -1 x1 ... xn -- attribute ) 0 begin swap dup 1+ while or repeat drop ; \ Combine the list.

variable attr ( -- addr ) \ Holds the attribute that was last set.
: (attr!) ( attribute -- ) \ Write the sequence for an attribute.
   { a }  a attr !  esc[ ." 0"
   a fg> if a fg> 30 + ;pn then  a bg> if a bg> 40 + ;pn then
   a bold and if 1 ;pn then  a underline and if 4 ;pn then
   a blink and if 5 ;pn then  a invers and if 7 ;pn then  ." m" ;
defer attr! ( attribute -- ) \ Write the following text with an attribute; 0 is plain.
' (attr!) is attr!
: blackspace ( -- ) attr @ 0 attr! space attr! ; \ Write a plain space.

previous  base !
