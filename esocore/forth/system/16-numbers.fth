\ Numbers to text, and text to numbers.

public

: base ( -- addr ) this task>base + ; \ Holds the radix in which numbers are read and written.
: decimal ( -- ) 10 base ! ; \ Read and write numbers in base ten.
: hex ( -- ) 16 base ! ; \ Read and write numbers in base sixteen.
: binary ( -- ) 2 base ! ; \ Read and write numbers in base two.

\ Pictured output builds a string backward from the end of the task's hold area.

: hld ( -- addr ) this task>hld + ; \ Holds the start of the pictured output so far.
: <# ( -- ) this /task + hld ! ; \ Start pictured output.
: hold ( char -- ) \ Put a character in front of the pictured output.
   hld @ 1- dup this - task>hold /task within 0= -17 ?throw  dup hld ! ! ;
: holds ( c-addr u -- ) \ Put a string in front of the pictured output.
   begin dup while 1- 2dup + @ hold repeat 2drop ;
: sign ( n -- ) 0< if [char] - hold then ; \ Hold a minus sign if n is negative.
: # ( ud1 -- ud2 ) \ Hold the lowest digit, and leave the rest.
   base @ ud/mod rot  dup 9 > if 7 + then [char] 0 + hold ;
: #s ( ud -- 0 0 ) begin # 2dup d0= until ; \ Hold all the digits that remain, at least one.
: #> ( ud -- c-addr u ) 2drop hld @ this /task + over - ; \ End pictured output.

private

: d>text ( d -- c-addr u ) tuck dabs <# #s rot sign #> ; \ The digits of a signed double.
: right ( c-addr u width -- ) over - spaces type ; \ Write a string at the right of a field.
: with-base ( i*x xt radix -- j*x ) \ Run a word in another number base.
   base @ >r  base ! execute  r> base ! ;

public

: d.r ( d width -- ) >r d>text r> right ; \ Write a double at the right of a field.
: ud.r ( ud width -- ) >r <# #s #> r> right ; \ Write an unsigned double at the right of a field.
: .r ( n width -- ) >r s>d r> d.r ; \ Write a number at the right of a field.
: u.r ( u width -- ) 0 swap ud.r ; \ Write an unsigned number at the right of a field.
: d. ( d -- ) 0 d.r space ; \ Write a double and a space.
: ud. ( ud -- ) 0 ud.r space ; \ Write an unsigned double and a space.
: . ( n -- ) s>d d. ; \ Write a number and a space.
: u. ( u -- ) 0 ud. ; \ Write an unsigned number and a space.
: ? ( addr -- ) @ . ; \ Write the number that is stored at an address.
: dec. ( n -- ) ['] . 10 with-base ; \ Write a number in decimal, whatever the base.
: hex. ( u -- ) ." $" ['] u. 16 with-base ; \ Write a number in hexadecimal, after a $.

private

: .decimal ( n -- ) 0 ['] .r 10 with-base ; \ Write a number in decimal, without a space.
: csi ( -- ) 27 emit ." [" ; \ Start a terminal control sequence.

public

: at-xy ( column row -- ) \ Move a terminal's cursor; 0 0 is the top left.
   csi 1+ .decimal ." ;" 1+ .decimal ." H" ;
: page ( -- ) csi ." 2J" 0 0 at-xy ; \ Clear a terminal's screen.

variable dpl ( -- addr ) \ Holds the digits after the point in the last number read, or -1.

private

variable wrapped ( -- addr ) \ Holds true if the number being read has outgrown its cells.
: digit ( char -- u ) \ The value of a digit, or more than any base.
   toupper [char] 0 - dup 9 u> if 17 - dup 26 u< if 10 + else drop -1 then then ;
: +digit ( ud1 u -- ud2 ) \ Append a digit to a number.
   >r base @ ut* if wrapped on then
   r@ 0 d+  2dup r> 0 du< if wrapped on then ;

public

: >number ( ud1 c-addr1 u1 -- ud2 c-addr2 u2 ) \ Append digits to ud1, and leave the other text.
   begin dup while over c@ digit dup base @ u< while
      -rot 2>r +digit 2r> +string
   repeat drop then ;

private

: strip ( c-addr1 u1 char -- c-addr2 u2 flag ) \ Drop the first character, if it is this one.
   over if 2 pick c@ = else drop false then  dup if >r +string r> then ;
: radix ( c-addr1 u1 -- c-addr2 u2 radix ) \ Drop a prefix that names a base.
   [char] # strip if 10 exit then
   [char] $ strip if 16 exit then
   [char] % strip if 2 exit then
   2dup 2 umin s" 0x" same-name? base @ 34 < and if 2 /string 16 else base @ then ;
: digits ( c-addr u -- ud flag ) \ Read digits, with or without a point among them.
   dup >r  0 0 2swap >number  dup r> = if 2drop false exit then
   [char] . strip if dup dpl ! >number then  nip 0= ;
: ?fits ( ud negative? -- ) \ Note if the number is too big for the one or two cells that it gets.
   >r dpl @ 0< if if wrapped on then 0 swap then
   2dup d0= 0= r> and if dnegate d0< 0= if wrapped on then else 2drop then ;
: character? ( c-addr u -- flag ) \ True of a character in single quotes.
   3 = if dup c@ [char] ' = swap 2 + c@ [char] ' = and else drop false then ;
: number ( c-addr u -- d flag ) \ Read a literal. It is a single if dpl holds -1.
   dpl on  wrapped off
   2dup character? if drop 1+ c@ 0 true exit then
   [char] - strip >r  radix >r  [char] - strip r> swap r> 2dup and if
      2drop drop false exit
   then or >r
   ['] digits swap with-base  -rot 2dup r@ ?fits  r> if dnegate then  rot ;
