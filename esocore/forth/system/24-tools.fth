\ Tools: conditional compilation, and ways to look at the system.

public

: [defined] ( "name" -- flag ) defined ; immediate \ True if the next word can be found.
: [undefined] ( "name" -- flag ) defined 0= ; immediate \ True if the next word cannot be found.
: [then] ( -- ) ; immediate \ End an [if].
synonym [endif] [then] ( -- ) immediate \ End an [if].
: [else] ( -- ) \ Skip the source up to the matching [then].
   1 begin next-name dup 0= missing-then ?throw
      over c@ [char] [ <> if 2drop else
      2dup s" [if] [ifdef] [ifundef]" among? if 2drop 1+ else
      2dup s" [else]" same-name? if 2drop dup 1 = + else
      s" [then] [endif]" among? + then then then
   dup 0= until drop ; immediate
: [if] ( flag -- ) 0= if postpone [else] then ; immediate \ Skip to [else] or [then] if false.
: [ifdef] ( "name" -- ) defined postpone [if] ; immediate \ Short for [defined] name [if].
: [ifundef] ( "name" -- ) defined 0= postpone [if] ; immediate \ Short for [undefined] name [if].

: n>r ( x1 ... xn n -- ) ( R: -- xn ... x1 n ) \ Move n items and their count to the return stack.
   r> over begin ?dup while 3 roll >r 1- repeat 2>r ; compile-only
: nr> ( -- x1 ... xn n ) ( R: xn ... x1 n -- ) \ Take back what n>r moved.
   2r> over begin ?dup while r> swap 2swap rot 1- repeat >r ; compile-only

\wide variable maxdepth-.s ( -- addr ) \ Holds the most items that .s shows: 9 at first.
: .s ( -- ) \ Show the depth of the stack and its items, the top one last.
   ." <" depth 0 .r ." > "  depth
   \wide maxdepth-.s @ min 0 max
   begin ?dup while dup pick . 1- repeat ;

private

variable column ( -- addr ) \ Holds the width of the line that .word is filling.
variable glued ( -- addr ) \ Holds true if the next word must stay on this line.
variable line-due ( -- addr ) \ Holds true if the next word must start a line.
variable indent ( -- addr ) \ Holds the column at which the next line starts.
: paragraph ( -- ) column off  line-due off  2 indent ! ; \ Get ready for the first word.
: wrap ( u -- ) \ Make way for a word of that length, with a space or a new line.
   column @ if
      dup column @ + 76 > glued @ 0= and line-due @ or
      if cr indent @ dup spaces column ! else space 1 column +! then
   then  column +!  glued off  line-due off ;
: .word ( c-addr u -- ) dup wrap type ; \ Write a word of a paragraph.
: .name ( nt -- ) name>string .word ; \ Write the name in a header.
: .wordlist ( wid -- ) \ Write the name of a word list, or else its address or ???.
   \narrow dup forth-wordlist = if drop ." forth " exit then
   \narrow dup system = if drop ." system " exit then
   \wide dup forth-wordlist = if drop ." Forth " exit then
   \wide dup system-wordlist = if drop ." system " exit then
   \wide dup environment-wordlist = if drop ." environment-wordlist " exit then
   dup editor-wordlist = if drop ." editor " exit then
   wordlists @ begin 2dup <> over and while cell+ @ repeat
   dup if 2 cells + @ then
   \narrow ?dup if nip name>string type space else u. then ;
   \wide nip dup exact-names u> if name>string type space else drop ." ??? " then ;

wide? 0= [if]
: .cell ( u -- ) bits 4 / .hex ; \ Write every digit of a cell.
: .cells ( addr u -- ) \ Write a line of a dump.
   over .cell ." :"  2dup bounds ?do space i @ .cell loop
   8 over - bits 4 / 1+ * 2 + spaces  bounds ?do i @ .printable loop cr ;

public

: words ( -- ) \ List the words of the first list in the search order, newest first.
   paragraph  first-list @ begin @ ?dup while dup .name repeat cr ;
: order ( -- ) \ Show the search order, first list first, and then the list that new words join.
   get-order 0 ?do .wordlist loop  ."  current: " get-current .wordlist ;
: dump ( addr u -- ) \ Show a region in hexadecimal and as characters.
   begin dup while 2dup 8 umin  dup >r .cells r> /string repeat 2drop ;
[then]

private

: query? ( c-addr1 u1 c-addr2 u2 -- c-addr1 u1 false | true ) \ Match an environment query.
   2over same-name? dup if nip nip then ;
-1 bits 1- lshift invert constant max-n ( -- n ) \ The greatest signed number.
\wide forward gforth-query? ( c-addr u -- c-addr u false | i*x true ) \ Answer one of Gforth's.

public

: environment? ( c-addr u -- false | i*x true ) \ Answer a standard question about the system.
   \wide gforth-query? ?dup if exit then
   s" /counted-string" query? if 255 true exit then
   \narrow s" /hold" query? if /task task>hold - true exit then
   \wide s" /hold" query? if 512 true exit then
   s" /pad" query? if 256 true exit then
   \narrow s" address-unit-bits" query? if bits true exit then
   \wide s" address-unit-bits" query? if 8 true exit then
   \wide s" floating" query? if true true exit then
   \wide s" floating-ext" query? if true true exit then
   \wide s" floating-stack" query? if float-items true exit then
   \wide s" max-float" query? if 9218868437227405311 bits>f true exit then
   s" floored" query? if true true exit then
   s" max-char" query? if 255 true exit then
   s" max-n" query? if max-n true exit then
   s" max-u" query? if -1 true exit then
   s" max-d" query? if -1 max-n true exit then
   s" max-ud" query? if -1 -1 true exit then
   s" stack-cells" query? if stack-size true exit then
   s" return-stack-cells" query? if stack-size true exit then
   \narrow s" #locals" query? if 16 true exit then
   \wide s" #locals" query? if 256 true exit then
   s" wordlists" query? if #vocs true exit then
   2drop false ;
