\ Locals lie above their word's return address, where Gforth's do not. Code that reaches for that
\ address would meet a local, or push what is then dropped, so it is replaced by an error.
\
\ The check follows each path, and counts the word's own items on the return stack, from 1. It
\ changes nothing if two paths disagree, or if a called word may change the count.

private

: (out-of-reach) ( -- ) locals-in-the-way throw ; \ Stands in for such code.
create return-effects ( -- addr ) \ Primitives, with the items that each needs and that it adds.
   xt, >r 0 , 1 ,     xt, 2>r 0 , 2 ,     xt, (do) 0 , 2 ,    xt, (?do) 0 , 2 ,
   xt, r@ 1 , 0 ,     xt, r> 1 , -1 ,     xt, rdrop 1 , -1 ,  xt, (next) 0 , -1 ,
   xt, 2r@ 2 , 0 ,    xt, 2r> 2 , -2 ,    xt, unloop 2 , -2 ,
   xt, (loop) 0 , -2 ,  xt, (+loop) 0 , -2 ,  0 , 0 , 0 ,
: return-effect ( xt -- added needed ) \ What a cell of a thread does to the return stack.
   return-effects begin dup @ while 2dup @ like? 0= while 3 cells + repeat then nip cell+ 2@ ;

variable counts ( -- addr ) \ Holds an array on the heap: the count at each cell, or 0 if unreached.
variable in-doubt ( -- addr ) \ Holds true once the count is not known.
: count-at ( addr1 -- addr2 ) body @ - counts @ + ; \ Where the count at a cell is kept.
: arrive ( n addr -- ) \ Let a path with that count reach a cell.
   dup body @ here 1+ within 0= if 2drop in-doubt on exit then
   count-at  2dup @ <> over @ and if in-doubt on then  ! ;
: reaches-out? ( addr -- flag ) \ True if a thread takes its return address before its first exit.
   0 begin over here u< while over @ ['] exit <> while
      over @ return-effect 2 pick > if drop 2drop true exit then  + swap step swap
   repeat then 2drop false ;
: unsettling? ( xt -- flag ) \ True of a word that may move items on its caller's return stack.
   dup dp0 body @ cell- within if dup @ (colon) = if cell+ reaches-out? exit then then
   ['] n>r ['] nr> ['] rp! one-of? ;
: sound? ( n addr -- flag ) \ Pass the count at a cell on to the next; false if the cell is at fault.
   dup >r @  dup unsettling? if in-doubt on then
   dup ['] >stderr = if rdrop 2drop false exit then
   dup ['] (unframe) = over ['] (framed-exit) = or if rdrop drop 1 = exit then
   dup branch? if over r@ cell+ @ arrive then
   dup ['] (branch) like? if rdrop 2drop true exit then
   return-effect 2 pick < -rot +  over if r@ step arrive else drop then rdrop ;
-1 constant at-fault ( -- n ) \ Stands for the count at a cell that is to be replaced.
: follow-paths ( -- ) \ Find the count at each cell.
   1 body @ arrive
   body @ begin dup here u< in-doubt @ 0= and while
      dup count-at @ ?dup if over sound? 0= if at-fault over count-at ! then then  step
   repeat drop ;
: replace-faults ( -- ) \ Make each cell that is at fault throw.
   here body @ ?do i count-at @ at-fault = if ['] (out-of-reach) i ! then cell-loop ;
: (check-frame) ( -- ) \ Check the thread that has just been compiled.
   here body @ - cell+ dup allocate throw dup counts !  swap erase  in-doubt off
   follow-paths  in-doubt @ 0= if replace-faults then  counts @ free throw ;
resolves check-frame
