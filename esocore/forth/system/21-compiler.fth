\ The compiler's words: colon definitions, literals and control structures.

private

: ?balanced ( -- ) #open @ unbalanced-control ?throw ; \ Throw if a control structure is open.
: postpone, ( nt -- ) \ Compile what compiling a word would do.
   found 0> if compile, else ['] (postpone) , ,  postpone compile, then ;
\wide variable names-used ( -- addr ) \ Holds the room that the headers of the locals have taken.
\wide forward check-frame ( -- ) \ Check a thread that has locals.
\wide : ?frame ( -- ) frame @ if check-frame then ; \ Check the thread that has just been compiled.
: begin-body ( -- ) \ Start compiling a body.
   \wide names-used off  remarks-used off
   new-scope ] ;

public

: : ( "name" -- ) (colon) header begin-body ; \ Start a definition, which ; ends.
: :noname ( -- xt ) begin-word here (colon) code-field, begin-body ; \ Start a nameless definition.
: ; ( -- ) \ End a definition.
   ?balanced  postpone exit
   \wide ?frame
   \wide remarks,  heir @ ?dup if pending @ cell+ over cell+ !  (does) swap ! then
   here dp-floor !  new-scope
   \wide end-body
   reveal  postpone [ ; immediate compile-only
: recursive ( -- ) expose ; immediate compile-only \ Let this definition call itself by name.
: recurse ( -- ) latestxt compile, ; immediate compile-only \ Call the word being defined.

: ['] ( "name" -- ) ' ['] ([']) , , ; immediate compile-only \ Compile a word's execution token.
: [char] ( "name" -- ) \ Compile the first character of the next word.
   char postpone literal ; immediate compile-only
: postpone ( "name" -- ) \ Make this definition do what compiling the next word would.
   name known postpone, ; immediate compile-only
: [compile] ( "name" -- ) ' compile, ; immediate compile-only \ Compile even an immediate word.
: compile ( -- ) \ When run, compile the word that follows.
   r> dup cell+ >r @ compile, ; compile-only

\ An open control structure is an address and a tag on the data stack.

private

-101 constant orig ( -- tag ) \ Marks a forward branch that awaits its target.
-102 constant dest ( -- tag ) \ Marks the target of a backward branch.
-103 constant do-sys ( -- tag ) \ Marks a do loop.
-104 constant for-sys ( -- tag ) \ Marks a for loop.
-105 constant case-sys ( -- tag ) \ Marks a case, with the count of its endofs.

: opened ( tag -- tag ) 1 #open +! ; \ Count a control structure as open.
: closed ( tag1 tag2 -- ) \ Close the newest control structure, which must be of kind tag2.
   #open @ 0= unbalanced-control ?throw  <> unbalanced-control ?throw  -1 #open +! ;
: ?open ( u -- ) \ Throw unless more than u structures are open.
   #open @ u< 0= unbalanced-control ?throw ;
wide? [if]
: forward, ( xt -- orig ) \ Compile a branch. Till its target is known, it holds what is visible.
   visible over , here swap ,  swap branched  orig opened ;
: back, ( dest xt -- ) >r dest closed r@ , ,  r> branched ; \ Compile a branch back.
[else]
: forward, ( xt -- orig ) , here 0 , orig opened ; \ Compile a branch whose target is to come.
: back, ( dest xt -- ) >r dest closed r> , , ; \ Compile a branch back.
[then]

public

: cs-pick ( u -- ) \ Copy the control structure that is u deep.
   dup ?open 2* 1+ dup >r pick r> pick opened ;
: cs-roll ( u -- ) \ Move the control structure that is u deep to the top.
   dup ?open 2* 1+ dup >r roll r> roll ;

\ if A else B then              (if) 1  A  (else) 2  1: B  2:
: if ( flag -- ) ['] (if) forward, ; immediate compile-only \ Run what follows if the flag is true.
: ahead ( -- ) ['] (ahead) forward, ; immediate compile-only \ Jump to the matching then.
: then ( -- ) \ End an if.
   orig closed
   \wide dup @ join
   here swap ! ; immediate compile-only
synonym endif then ( -- ) immediate compile-only \ End an if.
: else ( -- ) \ Start what an if does when its flag is false.
   ['] (else) forward, 1 cs-roll postpone then ; immediate compile-only
: ?exit ( flag -- ) \ Leave the definition if the flag is true.
   postpone if postpone exit postpone then ; immediate compile-only

\ begin A while B repeat        1: A  (while) 2  B  (repeat) 1  2:
: begin ( -- ) \ Start a loop.
   \wide dead-end off
   here dest opened ; immediate compile-only
: until ( flag -- ) ['] (until) back, ; immediate compile-only \ Go back to begin, until true.
: again ( -- ) ['] (again) back, ; immediate compile-only \ Go back to begin, always.
: while ( flag -- ) \ Go on with the loop if the flag is true, else jump past repeat.
   ['] (while) forward, 1 cs-roll ; immediate compile-only
: repeat ( -- ) \ Go back to begin; a false while comes out after here.
   ['] (repeat) back, postpone then ; immediate compile-only

\ ?do A leave B loop            (?do) 2  1: A  (leave) (branch) 2  B  (loop) 1  2:
\ Until 2 is known, the branches to it are chained through their operands.

private

wide? [if]
\ What is known of the outer loops has a stack of its own, so that cs-roll can move a do-sys.
64 constant max-loops ( -- n ) \ How deeply counted loops can nest.
max-loops 3 * cells buffer: outer-loops ( -- addr ) \ For each: its leaves, leavers and in-do.
: outer-loop ( -- addr ) #loops @ 3 * cells outer-loops + ; \ The first free place of that stack.
: leave, ( xt -- ) \ Compile a branch to the end of the do loop.
   visible leavers @ common-locals leavers !  dup , here leaves @ , leaves !  branched ;
: new-loop ( flag -- ) \ Set aside what is known of the outer loop.
   #loops @ max-loops = unbalanced-control ?throw
   leavers @ leaves @ outer-loop 2!  in-do @ outer-loop 2 cells + !  1 #loops +!
   in-do !  leaves off  leavers on ;
: old-loop ( -- ) \ Go back to the outer loop.
   #loops @ 0= unbalanced-control ?throw  leavers @ join
   -1 #loops +!  outer-loop 2@ leaves ! leavers !  outer-loop 2 cells + @ in-do ! ;
[else]
: leave, ( xt -- ) , here leaves @ , leaves ! ; \ Compile a branch to the end of the do loop.
: new-loop ( flag -- leaves in-do ) \ Set aside what is known of the outer loop.
   leaves @ in-do @  leaves off  rot in-do ! ;
: old-loop ( leaves in-do -- ) in-do ! leaves ! ; \ Go back to the outer loop.
[then]
: loop, ( leaves in-do addr tag xt -- ) \ Compile the end of a do loop.
   >r do-sys closed r> , ,
   leaves @ begin ?dup while dup @ here rot ! repeat  old-loop ;

public

: do ( limit start -- ) \ Start a loop whose index i counts from start to just before limit.
   true new-loop ['] (do) , here do-sys opened ; immediate compile-only
: ?do ( limit start -- ) \ Like do, but skip the loop if start equals limit.
   true new-loop ['] (?do) leave, here do-sys opened ; immediate compile-only
: +do ( limit start -- ) \ Like do, but skip the loop unless start is less than limit.
   postpone tuck postpone max postpone swap postpone ?do ; immediate compile-only
: u+do ( limit start -- ) \ Like +do, for unsigned numbers.
   postpone tuck postpone umax postpone swap postpone ?do ; immediate compile-only
: loop ( -- ) ['] (loop) loop, ; immediate compile-only \ Add one to the index, and go round.
: +loop ( n -- ) ['] (+loop) loop, ; immediate compile-only \ Add n to the index, and go round.
: leave ( -- ) \ Leave the do loop.
   in-do @ 0= unbalanced-control ?throw  ['] (leave) , ['] (branch) leave, ; immediate compile-only
: k ( -- n ) \ The index of the third do loop, counting outward.
   r> 2r> 2r> r@ -rot 2>r -rot 2>r swap >r ; compile-only

\ for A aft B then next         (for)  A  (aft) 2  1: B  2: (next) 1
: for ( n -- ) \ Start a loop that runs n+1 times, while r@ counts from n down to 0.
   \wide ['] (pre-for) ,
   false new-loop ['] (for) , here for-sys opened ; immediate compile-only
: aft ( -- ) \ In a for loop: skip to then the first time, and start here after that.
   for-sys closed drop  ['] (aft) forward,  here for-sys opened 2swap ; immediate compile-only
: next ( -- ) \ End a for loop.
   for-sys closed ['] (next) , ,
   \wide ['] (post-next) ,
   old-loop ; immediate compile-only

\ case x of A endof B endcase   (case)  x (of) = (if) 1  drop A  (endof) 2  1: B  (endcase)  2:

private

: (case) ( -- ) ; \ What case compiles, so that see can find it.

public

: case ( x -- x ) \ Start a choice by the value of x.
   postpone (case)  0 case-sys opened ; immediate compile-only
: of ( x1 x2 -- | x1 ) \ Run up to endof if the two are equal.
   postpone (of) postpone = postpone if postpone drop ; immediate compile-only
: endof ( -- ) \ End one choice of a case.
   ['] (endof) forward, 1 cs-roll postpone then
   1 cs-roll case-sys closed 1+ case-sys opened ; immediate compile-only
: endcase ( x -- ) \ End a case, dropping the value that matched nothing.
   case-sys closed  postpone (endcase)  0 ?do postpone then loop ; immediate compile-only
