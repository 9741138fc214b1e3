\ A tester that reports each failure and goes on, with the interface of Anton Ertl's ttester.fs,
\ which extends John Hayes's. The built-in T{ -> }T fails the cell instead.

base @ decimal

variable verbose ( -- addr ) \ Holds true if testing is to show its line.
: .test-line ( -- ) source type cr ; \ Write the line that is being read.
: testing ( "text" -- ) verbose @ if .test-line then  postpone \ ; \ Start a comment.

fvariable rel-near ( -- addr ) \ Holds the relative error that set-near allows.
fvariable abs-near ( -- addr ) \ Holds the absolute error that set-near allows.
1e-12 rel-near f!
true value exact? ( -- flag ) \ True if floats must have the same bits.
: exactness ( flag "name" -- ) create ,  does> @ to exact? ; \ Make a word that sets exact?.
false exactness set-near ( -- ) \ Compare floats within rel-near or abs-near.
true exactness set-exact ( -- ) \ Compare floats bit for bit, as at the start.
true constant has-floating   true constant has-floating-stack
: fexactly= ( -- flag ) ( F: r1 r2 -- ) 0e f~ ;
: fabs= ( -- flag ) ( F: r1 r2 -- ) abs-near f@ f~ ;
: frel= ( -- flag ) ( F: r1 r2 -- ) rel-near f@ fnegate f~ ;
: fnearly= ( -- flag ) ( F: r1 r2 -- ) { f: a f: b } a b fexactly= a b frel= or a b fabs= or ;
: fconf= ( -- flag ) ( F: r1 r2 -- ) \ Compare two floats in the way that has been chosen.
   { f: a f: b }  a b fexactly=  a b fnearly= exact? 0= and  or ;

\ Depths count from the bottom of each stack. Results are kept top first.
256 constant max-results
variable start-depth    variable actual-depth    create actual-results max-results cells allot
variable start-fdepth   variable actual-fdepth   create actual-fresults max-results floats allot

: #test-cells ( -- n ) depth start-depth @ - ; \ How many cells the test has left.
: #test-floats ( -- n ) fdepth start-fdepth @ - ; \ How many floats it has left.
: empty-stack ( i*x -- j*x ) \ Bring both stacks to the depths that they had at T{.
   begin #test-cells 0> while drop repeat  begin #test-cells 0< while 0 repeat
   begin #test-floats 0> while fdrop repeat  begin #test-floats 0< while 0e repeat ;
: error1 ( c-addr u -- ) \ Report a failure, with its line.
   { d: message }  empty-stack  message type .test-line ;
variable error-xt ( -- addr ) \ Holds what reports a failure.
' error1 error-xt !
: error ( c-addr u -- ) error-xt perform ; \ Report a failure.

: T{ ( -- ) depth start-depth !  fdepth start-fdepth ! ; \ Start a test.
: -> ( i*x -- ) \ End the code, and start the results that it should leave.
   depth actual-depth !  fdepth actual-fdepth !
   #test-cells #test-floats max max-results > abort" too many results"
   #test-cells 0 +do actual-results i th ! loop
   #test-floats 0 +do actual-fresults i th f! loop ;
: cells-agree? ( i*x -- flag ) \ Take the wanted results, and compare them with those kept.
   #test-cells true swap 0 +do swap actual-results i th @ = and loop ;
: floats-agree? ( -- flag ) ( F: i*r -- )
   true  #test-floats 0 +do actual-fresults i th f@ fconf= and loop ;
: passes? ( flag c-addr u -- flag ) 2>r dup if 2rdrop else drop 2r> error false then ;
: }T ( j*x -- ) \ End a test.
   depth actual-depth @ = s" WRONG NUMBER OF RESULTS: " passes?
   if cells-agree? s" INCORRECT RESULT: " passes? drop then
   fdepth actual-fdepth @ = s" WRONG NUMBER OF FP RESULTS: " passes?
   if floats-agree? s" INCORRECT FP RESULT: " passes? drop then  empty-stack ;

\ X}T, R}T, XR}T and so on up to four letters say which results are floats. Those have their own
\ stack here, so each means }T.
: spelt-ends ( -- )
   5 1 do 1 i lshift 0 do
      <<# s" }T" holds j 0 do j i rshift 1 and if 'R' else 'X' then hold loop 0. #> nextname #>>
      ['] }T alias
   loop loop ;
spelt-ends

base !
