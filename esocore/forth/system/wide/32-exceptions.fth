\ Gforth's ways with errors: try, assertions, and throw codes with a message.
\
\ try A iferror B then C endtry
\     (handler) 1  (try{)  A  (else) 2  1: (caught)  (handler) 1  (try{)  B  2: C  (}try)
\
\ A try is a catch frame that lies in its word's own return stack, above the handler's address.

private

-107 constant try-sys ( -- tag ) \ Marks a try whose handler is to come.
twin (handler) (literal) ( -- addr ) \ What try compiles, before (try{).
variable resumption ( -- addr ) \ Holds a return address for a moment.

: (try{) ( addr -- ) ( R: -- try-frame ) \ Make throws go to an address.
   r>  fdepth >r  nesting pending @ 2>r  swap >r (catch) >r ;
: (}try) ( R: try-frame -- ) r> (uncatch) 2rdrop 2rdrop >r ; \ Stop catching throws.
: (caught) ( R: fdepth nesting pending -- ) \ Tidy up after a throw, as catch does.
   r> 2r> unwind r> fdepth! >r ;
: (retry) ( n addr -- n ) ( R: -- try-frame ) \ Catch again, with the depth that the first try had.
   r> resumption !  fdepth >r  nesting pending @ 2>r  >r (catch)  resumption @ >r ;

: try, ( -- try-sys ) \ Compile the start of a try.
   visible ['] (handler) , here swap ,  postpone (try{)  try-sys opened ;
: handler, ( try-sys -- orig addr ) \ Jump over the start of a handler, and compile that start.
   try-sys closed >r  ['] (else) forward,  r> dup @ join  here swap !  here  postpone (caught) ;
: iferror, ( try-sys -- orig ) \ Compile the start of a handler that catches further throws too.
   handler, ['] (handler) , ,  postpone (retry) ;
: endtry-iferror, ( try-sys -- orig ) postpone (}try) handler, drop ; \ Compile one that does not.
: endtry, ( -- ) postpone (}try) ; \ Compile the end of a try.

public

: try ( -- ) \ Start a region whose throws go to its iferror, restore or endtry-iferror.
   ['] try, s" try" remarked ; immediate compile-only
: iferror ( -- n ) \ Start the code for a throw in the try; it ends at then.
   ['] iferror, s" iferror" remarked ; immediate compile-only
: restore ( -- ) \ Start code that runs whether or not the try threw; a throw leaves its number.
   postpone iferror postpone then ; immediate compile-only
: endtry ( -- ) ['] endtry, s" endtry" remarked ; immediate compile-only \ End the region of a try.
: endtry-iferror ( -- n ) \ End a try, and start the code for a throw in it; that ends at then.
   ['] endtry-iferror, s" endtry-iferror" remarked ; immediate compile-only
: nothrow ( -- ) ; \ Say that a caught throw is dealt with. Here it always is.

: exception ( c-addr u -- n ) \ Make a new throw code, with this message.
   save-mem  4 cells allocate throw >r  r@ 2 cells + 2!
   exceptions @ dup r@ !  dup if cell+ @ 1- else drop -2051 then  dup r@ cell+ !  r> exceptions ! ;

variable assert-level ( -- addr ) \ Holds the highest level of assertion that counts: 1 at first.

private

-108 constant assert-sys ( -- tag ) \ Marks an assertion.
: (assert) ( flag c-addr u line -- ) \ Unless the flag is true, write a file and a line, and throw.
   3 roll if drop 2drop exit then
   -rot type ." :" .decimal ." : failed assertion"  true s" assertion failed" ?abort ;
: assert, ( -- ) \ Compile the check of an assertion.
   file# @ false source-path postpone sliteral  line# @ postpone literal  postpone (assert) ;
: assertion ( level "words<paren>" -- ) \ Start an assertion, or skip it if its level is off.
   assert-level @ > if postpone ( else
      ['] noop s" assert(" remarked  0 assert-sys opened
   then ;

public

: ) ( flag -- ) \ End an assertion. Outside one, do nothing.
   state @ #open @ and if
      dup assert-sys = if
         assert-sys closed drop  ['] assert, s" )" remarked
      then
   then ; immediate
: assert0( ( -- ) 0 assertion ; immediate compile-only \ Like assert(, and never off.
: assert( ( -- ) 1 assertion ; immediate compile-only \ Throw unless the words up to ) give true.
synonym assert1( assert( ( -- ) immediate compile-only \ Like assert(.
: assert2( ( -- ) 2 assertion ; immediate compile-only \ Like assert(, if assert-level is 2 or more.
: assert3( ( -- ) 3 assertion ; immediate compile-only \ Like assert(, if assert-level is 3.

private

: .debug ( line -- ) cr ." line " .decimal ." : " .s cr ; \ Show a line's number and the stack.
: (~~) ( line -- ) ['] .debug stderr outfile-execute ; \ Do that on standard error.

public

synonym printdebugdata .s ( -- ) \ Show the stack, as ~~ does.
: ~~ ( -- ) \ Show this line's number and the stack, on standard error.
   line# @ state @ if postpone literal postpone (~~) else (~~) then ; immediate
