\ Numbers to text, and text to numbers.
\
\ The inner words take their radix as an argument. Nothing here changes base for a while, so no
\ error or interrupt can leave it changed.

public

: base ( -- addr ) this task>base + ; \ Holds the radix in which numbers are read and written.
: decimal ( -- ) 10 base ! ; \ Read and write numbers in base ten.
: hex ( -- ) 16 base ! ; \ Read and write numbers in base sixteen.
: binary ( -- ) 2 base ! ; \ Read and write numbers in base two.

\ Pictured output builds a string backward from the end of the task's hold area.

: hld ( -- addr ) this task>hld + ; \ Holds the start of the pictured output so far.
wide? [if]
private
: outer-holds ( -- addr ) this task>hold + ; \ Holds the bytes beyond the innermost picture.
: hold-end ( -- c-addr ) this /task + outer-holds @ - ; \ Where that picture ends.
: holdable? ( c-addr -- flag ) this - task>hold cell+ /task within ; \ True of the hold area.
public
: <# ( -- ) outer-holds off  hold-end hld ! ; \ Start pictured output.
: <<# ( -- ) \ Start pictured output that leaves the one before it as it is, up to #>>.
   hld @ holdable? 0= if <# then
   hld @ cell- dup holdable? 0= hold-overflow ?throw
   outer-holds @ over !  dup hld !  this /task + swap - outer-holds ! ;
: #>> ( -- ) \ Go back to the pictured output from before <<#.
   outer-holds @ 0= hold-overflow ?throw  hold-end dup @ outer-holds !  cell+ hld ! ;
: #> ( ud -- c-addr u ) 2drop hld @ hold-end over - ; \ End pictured output.
[else]
: <# ( -- ) this /task + hld ! ; \ Start pictured output.
synonym <<# <# ( -- ) \ Start pictured output. It nests only with 64 bits.
synonym #>> noop ( -- ) \ Finish with the string that #> gave.
: #> ( ud -- c-addr u ) 2drop hld @ this /task + over - ; \ End pictured output.
[then]
: hold ( char -- ) \ Put a character in front of the pictured output.
   \narrow hld @ 1- dup this - task>hold /task within
   \wide hld @ 1- dup holdable?
   0= hold-overflow ?throw  dup hld ! char! ;
: holds ( c-addr u -- ) \ Put a string in front of the pictured output.
   begin dup while 1- 2dup + char@ hold repeat 2drop ;
: sign ( n -- ) 0< if [char] - hold then ; \ Hold a minus sign if n is negative.

private

: #digit ( ud1 radix -- ud2 ) \ Hold the lowest digit, and leave the rest.
   ud/mod rot  dup 9 > if 7 + then [char] 0 + hold ;
: #digits ( ud radix -- 0 0 ) >r begin r@ #digit 2dup d0= until rdrop ; \ Hold all the digits.
: d>text ( d radix -- c-addr u ) \ The digits of a double.
   >r tuck dabs <<# r> #digits rot sign #> #>> ;
: right ( c-addr u width -- ) over - spaces type ; \ Write a string at the right of a field.
: .decimal ( n -- ) s>d 10 d>text type ; \ Write a number in decimal, without a space.
: .hex ( u n -- ) 0 swap <<# 0 ?do 16 #digit loop #> #>> type ; \ Write n hexadecimal digits.
: csi ( -- ) 27 emit ." [" ; \ Start a terminal control sequence.

public

: # ( ud1 -- ud2 ) base @ #digit ; \ Hold the lowest digit, and leave the rest.
: #s ( ud -- 0 0 ) base @ #digits ; \ Hold all the digits that remain, at least one.

: d.r ( d width -- ) >r base @ d>text r> right ; \ Write a double at the right of a field.
: ud.r ( ud width -- ) \ Write an unsigned double at the right of a field.
   >r <<# #s #> #>> r> right ;
: .r ( n width -- ) >r s>d r> d.r ; \ Write a number at the right of a field.
: u.r ( u width -- ) 0 swap ud.r ; \ Write an unsigned number at the right of a field.
: d. ( d -- ) base @ d>text type space ; \ Write a double and a space.
: ud. ( ud -- ) <<# #s #> #>> type space ; \ Write an unsigned double and a space.
: . ( n -- ) s>d d. ; \ Write a number and a space.
: u. ( u -- ) 0 ud. ; \ Write an unsigned number and a space.
: ? ( addr -- ) @ . ; \ Write the number that is stored at an address.
: dec. ( n -- ) .decimal space ; \ Write a number in decimal, whatever the base.
: hex. ( u -- ) \ Write a number in hexadecimal, after a $.
   0 <<# 16 #digits [char] $ hold #> #>> type space ;

: at-xy ( column row -- ) \ Move a terminal's cursor; 0 0 is the top left.
   csi 1+ .decimal ." ;" 1+ .decimal ." H" ;
: page ( -- ) csi ." 2J" 0 0 at-xy ; \ Clear a terminal's screen.

variable dpl ( -- addr ) \ Holds the digits after the point in the last number read, or -1.

private

variable radix ( -- addr ) \ Holds the radix of the number being read.
variable wrapped ( -- addr ) \ Holds true if that number has outgrown its cells.

: digit ( char -- u ) \ The value of a digit, or more than any radix.
   toupper [char] 0 - dup 9 u> if 17 - dup 26 u< if 10 + else drop -1 then then ;
: +digit ( ud1 u -- ud2 ) \ Append a digit to a number.
   >r radix @ ut* if wrapped on then
   r@ 0 d+  2dup r> 0 du< if wrapped on then ;
: +digits ( ud1 c-addr1 u1 -- ud2 c-addr2 u2 ) \ Append digits for as long as there are any.
   begin dup while over c@ digit dup radix @ u< while
      -rot 2>r +digit 2r> +string
   repeat drop then ;

: strip ( c-addr1 u1 char -- c-addr2 u2 flag ) \ Drop the first character, if it is this one.
   over if 2 pick c@ = else drop false then  dup if >r +string r> then ;
: strip-radix ( c-addr1 u1 -- c-addr2 u2 radix ) \ Drop a prefix that names a radix.
   [char] # strip if 10 exit then
   [char] & strip if 10 exit then
   [char] $ strip if 16 exit then
   [char] % strip if 2 exit then
   2dup 2 umin s" 0x" same-name? base @ 34 < and if 2 /string 16 else base @ then ;
: prefixes ( c-addr1 u1 -- c-addr2 u2 negative? ) \ Take a radix and a sign, in either order.
   [char] - strip >r  strip-radix radix !  r> ?dup 0= if [char] - strip then ;
: magnitude ( c-addr u -- ud flag ) \ Read digits, with or without a point among or after them.
   dup >r  0 0 2swap +digits  dup r> = if 2drop false exit then
   [char] . strip if dup dpl ! +digits then
   \wide begin dup dpl @ < while [char] . strip while dup dpl ! +digits repeat then    \ 1.000.000
   nip 0= ;
: fits? ( ud negative? -- flag ) \ True if the number fits in the one or two cells that it gets.
   >r dpl @ 0< if
      if rdrop drop false exit then  0 swap    \ as a high cell, a single has a double's limits
   then
   r> if dnegate d0> 0= else 2drop true then ;
: character ( c-addr u -- xchar flag ) \ Read a character after a quote, or between two.
   [char] ' strip over and 0= if drop false exit then
   over + >r  xc@+ r> rot tuck -  [char] ' strip drop nip 0= ;
wide? [if]
: plain-number ( c-addr u -- n flag ) \ Read up to 12 digits and nothing else, which is quicker.
   dup 1 13 within base @ 2 37 within and 0= if drop false exit then
   0 -rot bounds ?do
      i c@ digit dup base @ u< 0= if drop false unloop exit then  swap base @ * +
   loop true ;
[then]
: number ( c-addr u -- d flag ) \ Read a literal. It is a single if dpl holds -1.
   dpl on  wrapped off
   \wide 2dup plain-number if nip nip 0 true exit then drop
   2dup character if nip nip 0 true exit then drop
   prefixes >r magnitude -rot
   2dup r@ fits? 0= if wrapped on then
   r> if dnegate then rot ;

public

: >number ( ud1 c-addr1 u1 -- ud2 c-addr2 u2 ) \ Append digits to ud1, and leave the other text.
   base @ radix ! +digits ;
: s>number? ( c-addr u -- d flag ) number ; \ Read a whole string as a number, sign and all.
