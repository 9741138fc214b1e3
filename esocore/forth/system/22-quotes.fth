\ String literals, and substitution in strings.

private

wide? [if]
: transient ( c-addr1 u -- c-addr2 u ) \ Copy a string to the heap. As in Gforth, it stays there.
   dup 1+ over umax allocate throw swap  2dup 2>r cmove 2r>
   0 2 pick 2 pick + c! ;    \ so that a program that reads one too far finds no stray digit
[else]
512 8192 0 by-size constant /transient ( -- u ) \ The longest string that can be interpreted.
/transient 2* buffer: transients ( -- addr ) \ A ring of the strings that were last interpreted.
variable transient-used ( -- addr ) \ Holds how much of the ring is taken.

: transient ( c-addr1 u -- c-addr2 u ) \ Copy a string to the ring.
   dup /transient u> text-too-long ?throw
   dup transient-used @ + /transient 2* u> if transient-used off then
   tuck transients transient-used @ + dup >r swap move  dup transient-used +!  r> swap ;
[then]
: quoted ( "text<quote>" -- c-addr u ) [char] " parse ; \ Take the source up to a quote.
: string, ( c-addr u xt -- ) , text, ; \ Compile a string after the primitive that pushes it.
\narrow : >counted ( c-addr u -- c-addr-1 ) drop 1- ; \ Step back to a compiled string's length.
\wide : >counted ( c-addr u -- c-addr ) drop ; \ Leave a compiled string that starts with its count.
\wide : counted, ( c-addr u -- ) dup 1+ reserve counted! align ; \ Append a counted string.
: string ( c-addr1 u -- | c-addr2 u ) \ Compile a string, or keep it for a while.
   state @ if ['] (string) string, else transient then ;
: print ( c-addr u -- ) \ Compile the writing of a string, or write it now.
   state @ if ['] (print) string, postpone type else type then ;

create escapes ( -- addr ) \ Each letter that may follow a backslash, and what it stands for.
   char a , 7 ,  char b , 8 ,  char e , 27 ,  char f , 12 ,  char l , 10 ,  char n , 10 ,
   char q , 34 ,  char r , 13 ,  char t , 9 ,  char v , 11 ,  char z , 0 ,  0 ,
: next-char ( -- char | -1 ) \ Take one character of the source.
   rest if c@ 1 >in +! else drop -1 then ;
: hex-digit ( -- u ) next-char digit dup 15 u> bad-number ?throw ; \ Take a hexadecimal digit.
: next-digit ( u1 radix -- u2 ) \ Append the next character to a number, if it is a digit.
   rest if c@ digit 2dup u> if -rot * +  1 >in +! exit then then 2drop ;
: escape, ( -- ) \ Take what follows a backslash, and append what it stands for.
   next-char
   dup [char] m = if drop 13 char, 10 char, exit then
   dup [char] x = if drop hex-digit 16 next-digit char, exit then
   dup [char] 0 - 8 u< if digit 8 next-digit 8 next-digit 255 and char, exit then
   escapes begin dup @ while 2dup @ = if nip cell+ @ char, exit then 2 cells + repeat drop
   dup 0< if drop else char, then ;
: escaped ( "text<quote>" -- c-addr u ) \ Take a string with escapes, and leave it just above here.
   2 cells reserve  here
   begin next-char dup [char] " <> over 0>= and while
      dup [char] \ = if drop escape, else char, then
   repeat drop
   here over -  rot dp ! ;

public

: sliteral ( c-addr u -- ) ['] (string) string, ; immediate compile-only \ Compile a string.
: s" ( "text<quote>" -- c-addr u ) quoted string ; immediate \ A string.
: s\" ( "text<quote>" -- c-addr u ) escaped string ; immediate \ A string with escapes, such as \n.
: ." ( "text<quote>" -- ) quoted print ; immediate \ Write the text.
: .\" ( "text<quote>" -- ) escaped print ; immediate \ Write the text, with escapes such as \n.
: c" ( "text<quote>" -- c-addr ) \ A counted string.
   \narrow quoted dup 255 u> text-too-long ?throw  ['] (counted) string,
   \wide quoted ['] (counted) , dup 1+ , counted,    \ as in Gforth, a long one's count wraps
   postpone >counted ; immediate compile-only
synonym $" c" ( "text<quote>" -- c-addr ) immediate compile-only \ A counted string.
: ," ( "text<quote>" -- ) \ Append a counted string to the dictionary.
   \narrow quoted text, ;
   \wide quoted dup 255 u> text-too-long ?throw counted, ;
: abort" ( flag "text<quote>" -- ) \ If the flag is true, throw -2 with the text as its message.
   quoted state @ if ['] (complaint) string, postpone ?abort else ?abort then ; immediate

private

2 cells buffer: output ( -- addr ) \ Holds the room left in the buffer that substitute is filling.
variable overran ( -- addr ) \ Holds true if that room ran out.

: put ( c-addr u -- ) \ Append a string to the output.
   dup output @ u> if 2drop overran on exit then
   tuck output cell+ @ swap move  output 2@ rot /string output 2! ;
: overlap? ( addr1 u1 addr2 u2 -- flag ) \ True if either region starts inside the other.
   >r rot - tuck u>  swap negate r> u< or ;
: before% ( c-addr1 u1 -- c-addr2 u2 c-addr1 u3 ) \ Split a string at its first percent sign.
   2dup [char] % scan 2swap 2 pick - ;
: put-name ( c-addr u -- n ) \ Append what a name between percent signs means; 1 if replaced.
   dup 0= if 2drop s" %" put 0 exit then
   2dup substitutions find-in ?dup if nip nip name>string + aligned text put 1 exit then
   -1 /string 1+ put 0 ;

public

: replaces ( c-addr1 u1 c-addr2 u2 -- ) \ Make substitute put the first string for the second.
   begin-word header, -rot text,  pending off  substitutions link  here dp-floor ! ;
: substitute ( c-addr1 u1 c-addr2 u2 -- c-addr2 u3 n ) \ Copy, expanding each %name%; n counts them.
   2over 2over overlap? if drop nip nip 0 substitute-failed exit then
   over >r  output 2!  overran off  0 >r
   begin before% put dup while
      2dup +string before% 2 pick if put-name r> + >r  2nip +string
      else 2drop 2drop 2dup put + 0 then
   repeat 2drop
   r> overran @ if drop substitute-failed then  r> output cell+ @ over - rot ;
: unescape ( c-addr1 u1 c-addr2 -- c-addr2 u2 ) \ Copy a string, doubling each percent sign.
   dup 2swap bounds ?do
      i c@ [char] % = if [char] % over char! 1+ then  i char@ over char! 1+
   loop over - ;
