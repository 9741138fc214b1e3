\ Gforth's words for tasks, on this system's own. Tasks take turns at pause, emit and type.
\ The interface is that of tasker.fs, by the authors of Gforth.

get-current  system +order  wordlist dup >order set-current

: turn ( -- ) multi pause single ;
: items ( task -- addr ) task>message + ; \ Holds what a task starts with:  count | items | thread
: unpack ( start -- x1 ... xn thread )
   { start }
   start cell+ start @ cells bounds ?do i @ cell +loop
   start dup @ 1+ th @  start free throw ;
: begin-task ( -- ) single  this items @ unpack >r ;
: launch ( x1 ... xn n task thread -- )
   { n task thread }  n 2 + cells allocate throw { start }
   n start !  thread start n 1+ th !  0 n -do start i th ! 1 -loop  start task items !
   ['] begin-task task activate  task unlink ;

set-current

: pause ( -- ) turn ; \ Let the next task run.
: ms ( u -- ) sleep ; \ Wait, and keep the turn.
: newtask ( u -- task ) \ Make a task that sleeps. Its stacks have the usual size.
   drop align task-size , task-size reserve  dup task-size erase ;
: sleep ( task -- ) ?task unlink ; \ Give a task no more turns.
: wake ( task -- ) \ Let a task take turns, starting with the next.
   ?task dup this = if drop exit then
   dup unlink  this task>next + @ over task>next + !  this task>next + ! ;
: stop ( -- ) this unlink turn ; \ Sleep until another task wakes this one.
: kill ( task -- ) ?task unlink ; \ End a task.
: kill-task ( -- ) retire ; \ End the running task.
: pass ( x1 ... xn n task -- ) \ Let a task run the rest of this definition, with n items; exit.
   r> over >r launch r> wake ;
: activate ( task -- ) 0 swap r> over >r launch r> wake ; \ Like pass, with no items.
: single-tasking? ( -- flag ) this task>next + @ this = ; \ True if no other task is awake.

:noname ( char -- ) plain-emit turn ; is emit
:noname ( c-addr u -- ) plain-type turn ; is type

previous  system -order
