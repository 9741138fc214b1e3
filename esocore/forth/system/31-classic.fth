\ Words of older Forths, which eForth and the book Starting Forth use.

public
\wide fallback    \ Gforth has none of these, so programs for it may bring their own.

synonym not 0= ( flag1 -- flag2 ) \ Reverse a flag.
: 2+ ( n -- n+2 ) 2 + ; \ Add two.
: 2- ( n -- n-2 ) 2 - ; \ Subtract two.
\narrow : ) ( -- ) ; immediate \ Do nothing.

: empty ( -- ) dp0 forget-from ; \ Forget all of the user's words.
: hide ( "name" -- ) \ Take one of the user's words out of its list; words that use it still work.
   name known  dup dp0 u< cannot-forget ?throw
   context #order @ cells bounds ?do
      i @ begin 2dup @ u< while @ repeat
      2dup @ = if over @ swap ! else drop then
   cell-loop drop ;
\narrow : nfa ( nt -- c-addr ) nt>length ; \ The name in a header, as a counted string.
synonym cfa name>interpret ( nt -- xt ) \ The execution token of a header.
: number? ( c-addr u -- d true | c-addr u false ) \ Read a string as a number.
   2dup number if 2nip true else 2drop false then ;

public
variable span ( -- addr ) \ Holds how many characters expect last read.
: expect ( c-addr n -- ) \ Read a line of the user's input, of up to n characters.
   \narrow accept span ! ;
   \wide 0 begin 2dup > while  line-wanted on key  dup 10 <> over 4 <> and while
   \wide    dup 13 = if drop else keep then
   \wide repeat drop  dup 2over rot echo  then span ! 2drop ;
: query ( -- ) \ Read a line of the user's input, in place of the rest of the source line.
   tib dup /tib accept source-text 2!  >in off ;

\wide fallback
: index ( u1 u2 -- ) \ Show the first line of each block from u1 to u2.
   1+ over max swap ?do i 3 .r  i block .line loop ;
