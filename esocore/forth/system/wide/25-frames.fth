\ Locals lie above their word's return address, where Gforth's do not. Code that reaches for that
\ address would meet a local, or push what is then dropped, so it is replaced by an error.
\
\ The check follows each path, and counts the word's own items on the return stack, from 1. Where
\ two paths disagree it gives up.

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
: check-cell ( n addr -- ) \ Pass the count at a cell on to those that can come next.
   dup >r @  dup ['] n>r = if in-doubt on then
   dup ['] >stderr = if 2drop false else
   dup ['] (unframe) = over ['] (framed-exit) = or if drop 1 = else
      dup branch? if over r@ cell+ @ arrive then
      dup ['] (branch) like? if 2drop true else
      return-effect 2 pick < -rot +  over if r@ step arrive else drop then
   then then then
   0= if ['] (out-of-reach) r@ ! then rdrop ;
: (check-frame) ( -- ) \ Check the thread that has just been compiled.
   here body @ - cell+ dup allocate throw dup counts !  swap erase  in-doubt off
   1 body @ arrive
   body @ begin dup here u< in-doubt @ 0= and while
      dup step swap  dup count-at @ ?dup if swap check-cell else drop then
   repeat drop  counts @ free throw ;
resolves check-frame
