\ The outermost loop, and starting up.

public

\narrow variable prompt ( -- addr ) \ Store true here to have each line answered with ok.
\wide : prompt ( -- ) state @ if ."  compiled" else ."  ok" then ; \ Write Gforth's prompt.

private

\wide variable #aside ( -- addr ) \ Holds how many items >r has taken while interpreting.
\wide forward first-settings ( -- ) \ Set the variables of Gforth's words.
\wide 1 32 lshift constant outer-file ( -- id ) \ The source-id of a cell that is a file.
: run-cell ( i*x -- j*x ) \ Interpret a cell or, without a host, all of the input.
   new-scope  given-name off  #sources off  borrowed off
   \wide end-body  #aside off  #ends off  end-noted off  <#
   0 start-source  file# off  line# off  place 4 cells erase
   \wide hosted @ if 0 true source-path nip if outer-file start-source  0 enter-file then then
   begin refill while
      0 culprit cell+ !  interpret
      \narrow prompt @ state @ 0= and if ."  ok" cr then
   repeat
   pending @ state @ or if
      latest pending @ = latest and if latest name>string else 0 0 then  unfinished blame
   then
   \wide including off  flush-files throw
   ;
wide? [if]
variable conversing ( -- addr ) \ Holds true from quit until the piped input becomes the source.
: converse ( i*x -- j*x ) \ Interpret the rest of the input, and answer each line as Gforth does.
   conversing off  cr
   begin tib /tib 2dup read-keys while
      dup 2over rot echo  umin transient evaluate  prompt cr
   repeat drop 2drop  abandon  0 bye-request tell ;
[then]
: session ( -- ) \ Run one cell after another.
   \wide conversing @ if converse then
   begin
      ?tested  hosted @ if drop-long-line 0 ready-request tell then  run-cell
   hosted @ 0= until (halt) ;
: reachable? ( -- flag ) \ True if the search order includes the standard words.
   false context #order @ cells bounds ?do i @ forth-wordlist = or cell-loop ;
: make-room ( -- ) \ Give back what the word that filled the dictionary took, so as to go on.
   old-here @ here umin forget-from ;
: recover ( -- ) \ Make sure that the next cell can be understood.
   abandon  reported @ dictionary-full = if make-room then
   reported @ if drop-test then  unremember-files  reported off
   \wide flush-files drop  stdin infile !  stdout outfile !
   base @ 2 37 within 0= if decimal then
   reachable? 0= if only then ;

public

\wide private
: quit ( -- ) \ Give up the rest of the cell, and keep the data stack.
   this main-task <> if retire then
   begin handler @ return-stack >index <> while (uncatch) repeat
   begin
      \narrow return-stack rp!
      \wide return-stack mirrored rp!
      recover  ['] session (try)
      \wide 0 fdepth!
      >r clearstack r> report
   again ;
\wide public
: bye ( -- ) \ End the run.
   hosted @ if 0 bye-request tell else (halt) then
   ['] quit cell+ >index main-task !  quit ;
   \ if this is another task, the main one must give up too
: cold ( i*x -- ) clearstack only definitions decimal quit ; \ Start afresh, but keep the words.

private

: adopt ( nt wid -- ) \ Set up one of the system's word lists.
   tuck !  wordlists @ over cell+ !  wordlists ! ;
: first-start ( -- ) \ Set the variables that do not start at zero.
   fence 3 cells - dup @ forth-wordlist adopt
   \narrow dup cell+ @ system adopt
   \wide dup cell+ @ system-wordlist adopt
   2 cells + @ editor-wordlist adopt
   \wide 0 environment-wordlist adopt  first-settings
   top heap !  dp0 dp-floor !  1 scr !  decimal  only definitions
   \wide also    \ Gforth's order starts with three lists
   dp0 dp ! ;
: cold-start ( -- ) \ Where the machine starts. After an interrupt, no task is fit to go on.
   here 0= if first-start then
   \wide conversing off
   reported @ 0= if main-task dup task>next + ! then  drop-test  quit ;

wide? [if]
synonym give-up quit ( -- ) \ That quit, whose name the next word takes.

public

: quit ( -- ) \ Give up the rest of the cell, keep the data stack, and interpret any piped input.
   this main-task = piped? and conversing !  give-up ;
[then]
