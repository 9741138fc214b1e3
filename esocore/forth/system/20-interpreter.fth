\ The text interpreter: find each word, then run it or compile it.

public

variable state ( -- addr ) \ Holds true while compiling.
: [ ( -- ) state off ; immediate \ Stop compiling, and interpret.
: ] ( -- ) state on ; \ Start compiling.

private

\narrow variable locals ( -- addr ) \ Holds the newest header of the locals in scope, or 0.
variable frame ( -- addr ) \ Holds the address of the definition's count of locals, or 0.
variable #open ( -- addr ) \ Holds how many control structures are open.
variable leaves ( -- addr ) \ Holds the newest branch that waits for the end of its do loop.
variable in-do ( -- addr ) \ Holds true if the innermost counted loop is a do loop.
\wide variable #loops ( -- addr ) \ Holds how many counted loops are open.
\wide variable exit-word ( -- addr ) \ Holds the xt that leaves the thread being compiled.
\wide variable heir ( -- addr ) \ Holds the word that an interpreted does> is for, or 0.
\wide forward stand-in ( xt1 -- xt2 | 0 ) \ What to interpret in place of a compile-only word.

: new-scope ( -- ) \ Start a body afresh.
   \wide here body !  dead-end off
   locals off  frame off  #open off  in-do off ;
\wide : end-body ( -- ) \ Note that nothing is being compiled.
\wide    body off  heir off  #loops off  ['] exit exit-word ! ;
: unframe, ( -- ) frame @ if ['] (unframe) , then ; \ Compile the end of the locals, if any.
: find-local ( c-addr u -- x | 0 ) \ The number of a local or, with 64 bits, its header.
   \narrow locals @ (find) dup if name>string + aligned @ then ;
   \wide locals @ (find) ;
: abandon ( -- ) \ Take away a half-made word, and stop compiling.
   pending @ ?dup if forget-from pending off then  new-scope
   \wide end-body
   postpone [ ;

public

: compile, ( xt -- ) \ Compile a call to a word.
   \narrow dup ['] exit = if unframe, then , ;
   \wide dup ['] exit = if drop unframe, exit-word @ ,  here dead-end ! else , then ;
: literal ( x -- ) ['] (literal) , , ; immediate compile-only \ Compile a number.
: 2literal ( x1 x2 -- ) \ Compile a pair of numbers.
   swap postpone literal postpone literal ; immediate compile-only
: name>compile ( nt -- xt1 xt2 ) \ Running xt2 on xt1 does what compiling the word would.
   found 0> if ['] execute else ['] compile, then ;

private

: too-big ( c-addr u -- ) \ Say that a literal has wrapped.
   hosted @ if 2 too-big-request tell exit then
   ." note: " type ."  does not fit, as cells have " bits .decimal ."  bits" cr ;
wide? [if]
forward interpret-again ( i*x c-addr u -- j*x ) \ Run or compile a word that has been mended.
: not-found ( c-addr1 u1 -- c-addr2 u2 xt ) \ What becomes of an undefined word, by default.
   2dup straightened  2 pick 2 pick + 1- c@ [char] " <> and    \ a closing quote is not mended
   if 2nip ['] interpret-again else 2drop undefined-word blame then ;
variable interpreter-hook ( -- addr ) \ Holds the action of interpreter-notfound1.
variable compiler-hook ( -- addr ) \ Holds the action of compiler-notfound1.
public
: interpreter-notfound1 ( c-addr u -- i*x xt ) \ Deferred: what to run for an undefined word.
   interpreter-hook perform ;
: compiler-notfound1 ( c-addr u -- i*x xt ) compiler-hook perform ; \ The same, while compiling.
private
[then]
: interpret-number ( c-addr u -- | n | d ) \ Push or compile a literal.
   2dup number 0= if
      2drop
      \wide 2dup float-literal if 2drop state @ if postpone fliteral then exit then
      \wide state @ if compiler-notfound1 else interpreter-notfound1 then execute exit
      \narrow undefined-word blame
   then
   2swap wrapped @ if too-big else 2drop then
   dpl @ 0< if drop state @ if postpone literal then
   else state @ if postpone 2literal then then ;
: interpret-word ( i*x c-addr u -- j*x ) \ Run or compile one word.
   locals @ if 2dup find-local ?dup if
      state @ 0= if drop not-compiling blame then
      \narrow ['] (local@) , ,  2drop exit
      \wide nip nip fetch-local, exit
   then then
   2dup find-word ?dup 0= if interpret-number exit then
   state @ if nip nip name>compile execute exit then
   dup compile-only-flag flag? if
      \wide dup name>interpret stand-in ?dup if nip nip nip execute exit then
      drop not-compiling blame
   then
   nip nip name>interpret execute ;
\wide resolves interpret-again
variable old-here ( -- addr ) \ Holds here as it was before the word at place.
: note-place ( c-addr u -- c-addr u ) \ Remember where a word is, in case it fails.
   lines? if
      line# @ file# @ place 2!  dup 2 pick source drop - place 2 cells + 2!  here old-here !
   then ;

public

: interpret ( i*x -- j*x ) \ Interpret the rest of the source.
   begin parse-name dup while note-place interpret-word repeat 2drop ;
: evaluate ( i*x c-addr u -- j*x ) \ Interpret a string.
   2>r push-source  -1 start-source  2r> source-text 2!  interpret  pop-source ;
: load ( i*x u -- j*x ) \ Interpret block u.
   ?block push-source  0 start-source  read-block  interpret  pop-source ;
: --> ( -- ) blk @ ?block drop  refill drop ; immediate \ Go on loading from the next block.
: thru ( i*x u1 u2 -- j*x ) 1+ over max swap ?do i load loop ; \ Interpret blocks u1 to u2.

private

variable including ( -- addr ) \ Holds here as it was when the cell began to include, or 0.
: open ( c-addr u -- id ) \ Have the host open a source file.
   hosted @ if 2dup file# @ 3 open-request ask else 0 then
   ?dup if nip nip else no-such-file blame then ;
wide? 0= [if]
: unremember-files ( -- ) \ After an error, let required read the unfinished files again.
   including @ ?dup if included-files prune-list then  including off ;
: remember-file ( c-addr u -- ) \ Note that a file has been read.
   2dup included-files find-in pending @ or over 255 u> or if 2drop else
      header, included-files link  here dp-floor !
   then ;

public

: included ( i*x c-addr u -- j*x ) \ Interpret the file of that name.
   2dup open >r  file# @ 0= if here including ! then  remember-file
   push-source  r@ start-source  r> file# !  line# off
   begin refill while interpret repeat
   pop-source  file# @ 0= if including off then ;
: required ( i*x c-addr u -- j*x ) \ Interpret the file of that name, unless that has been done.
   2dup included-files find-in if 2drop else included then ;
[else]
/path buffer: path-text ( -- c-addr ) \ Where a path is left for a while.
: source-path ( id whole? -- c-addr u ) \ The name of a source, as given or as a whole path.
   >r path-text /path r> 4 path-request ask  path-text swap ;
: read-before? ( id -- flag ) \ True if that file has been included, by whatever name.
   true source-path  read-files begin @ dup while dup 2 cells + text 4 pick 4 pick str= until then
   nip nip 0<> ;
: remember-file ( id -- ) \ Note that a file has been read.
   dup read-before? if drop exit then
   true source-path dup 3 cells + allocate throw >r
   r@ 2 cells + text!  here read-files @ r@ 2!  r> read-files ! ;
: unremember-files ( -- ) \ After an error, let required read the unfinished files again.
   including @ ?dup if unread-files then  including off ;
: start-file ( id -- ) push-source  dup start-source  file# !  line# off ; \ Make it the source.
: interpret-lines ( i*x -- j*x ) begin refill while interpret repeat ; \ Interpret all the source.
: enter-file ( id -- ) \ Note a file as read, and as unfinished for now.
   including @ 0= if here including ! then  remember-file ;
: read-source ( i*x id -- j*x ) \ Interpret a file that the host has opened.
   including @ >r  dup enter-file  start-file interpret-lines pop-source  r> including ! ;
forward find-source ( c-addr u -- id ) \ Open a source file, here or along fpath.

public

: included ( i*x c-addr u -- j*x ) find-source read-source ; \ Interpret the file of that name.
: required ( i*x c-addr u -- j*x ) \ Interpret the file of that name, unless that has been done.
   find-source dup read-before? if drop else read-source then ;
[then]
: include ( i*x "file" -- j*x ) name included ; \ Interpret a file.
: require ( i*x "file" -- j*x ) name required ; \ Interpret a file, unless that has been done.

private

: (try) ( i*x xt -- j*x 0 | i*x n ) (catch) execute (uncatch) 0 ; \ Catch, and tidy nothing.
: nesting ( -- u ) \ How many sources the running task has open.
   this main-task = if #sources else borrowed then @ ;
: close-sources ( u -- ) begin dup nesting < while pop-source repeat drop ; \ Leave u of them.
: unwind ( nesting pending -- ) \ After a throw, close what has been opened since catch.
   pending @ <> this main-task = borrowed @ or and if abandon then  close-sources ;
: ?abort ( flag c-addr u -- ) \ Throw -2 with a message, if true.
   rot if abort-message blame then 2drop ;

public

: catch ( i*x xt -- j*x 0 | i*x n ) \ Run xt; give 0, or what it throws with the depth as before.
   \wide fdepth >r
   nesting pending @ 2>r  (try)  dup if 2r@ unwind then  2rdrop
   \wide dup if r@ fdepth! then rdrop
   ;
: abort ( i*x -- ) aborted throw ; \ Throw -1: uncaught, that empties the stack and ends the cell.
