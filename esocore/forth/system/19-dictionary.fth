\ Headers, word lists and the search order.
\
\ A header:     link | flags | length | name | code field | body
\ A word list:  newest header | previous word list | header of its name, or 0

private

immediate-flag constant immediate-flag ( -- mask ) \ Marks a word that runs while compiling.
compile-only-flag constant compile-only-flag ( -- mask ) \ Marks a word that cannot be interpreted.
synonym-flag constant synonym-flag ( -- mask ) \ Marks a word whose code field holds another's xt.
: flag? ( nt mask -- flag ) swap nt>flags @ and 0<> ; \ True if the header has the flag.

variable wordlists ( -- addr ) \ Holds the newest word list.
variable #order ( -- addr ) \ Holds the length of the search order.
3 cells buffer: editor-wordlist ( -- wid ) \ The words of the block editor.
variable included-files ( -- wid ) \ The names of the files that have been included.
variable substitutions ( -- wid ) \ What replaces has defined: each name, then its text.

public

16 constant #vocs ( -- n ) \ The longest search order.
#vocs cells buffer: context ( -- addr ) \ The search order, with the first list to be searched last.
variable warnings ( -- addr ) \ Store true here to be told when a word is redefined.
variable current ( -- addr ) \ Holds the word list that new words join.
3 cells buffer: forth-wordlist ( -- wid ) \ The list of the standard words.
\wide 3 cells buffer: environment-wordlist ( -- wid ) \ Its words are answers for environment?.
\narrow 3 cells buffer: system ( -- wid ) \ The list of inner words: system +order shows them.
\wide 3 cells buffer: system-wordlist ( -- wid ) \ The list of the system's inner words.

: name>string ( nt -- c-addr u ) nt>length text ; \ The name in a header.
: name>interpret ( nt -- xt ) \ The execution token of a header.
   dup name>string + aligned  swap nt>flags @ synonym-flag >= if @ then ;
: >body ( xt -- addr ) \ The address of a word's data.
   dup @ dup (create) = swap (does) = or if 2 cells + else cell+ then ;
: traverse-wordlist ( i*x xt wid -- j*x ) \ Run xt on each header, newest first, while it is true.
   begin @ dup while 2dup 2>r swap execute 2r> rot 0= until then 2drop ;

private

wide? [if]
1 constant exact-names ( -- x ) \ Stands for the name of a word list in which letter case counts.
: find-exactly ( c-addr u nt -- c-addr u nt' | 0 ) \ Follow the links to the very same name.
   begin dup while dup name>string 4 pick 4 pick str= 0= while @ >r 2dup r> (find) repeat then ;
[then]
: find-in ( c-addr u wid -- nt | 0 ) \ The newest header of that name in a word list.
   >r dup if over char@ drop 2dup + 1- char@ drop then r>
   \narrow @ (find) ;
   \wide >r 2dup r@ @ (find) dup if
   \wide    r@ 2 cells + @ exact-names = if find-exactly then
   \wide then rdrop nip nip ;
: found ( nt -- xt 1 | xt -1 ) \ The xt of a header, with 1 if it is immediate.
   dup name>interpret swap immediate-flag flag? if 1 else -1 then ;

public

: find-name ( c-addr u -- nt | 0 ) \ The header of that name in the search order.
   #order @ begin dup while 1-
      >r 2dup context r@ cells + @ find-in ?dup if nip nip rdrop exit then
      \narrow r> dup if dup cells context + cell- 2@ = + then    \ a list twice running is read once
      \wide r> begin dup while dup cells context + cell- 2@ = while 1- repeat then
   repeat nip nip ;
: search-wordlist ( c-addr u wid -- 0 | xt 1 | xt -1 ) \ Look in one list; 1 means immediate.
   find-in dup if found then ;
: find ( c-addr -- c-addr 0 | xt 1 | xt -1 ) \ Look up a counted string; 1 means immediate.
   dup count find-name dup if nip found then ;

private

\ A fallback word is found only if its name means nothing else, and [defined] does not see it. So
\ a program that brings its own, or asks before it does, runs as if there were none.

variable testing ( -- addr ) \ Holds 1 after T{ and 2 after ->, until the test ends.

: find-word ( c-addr u -- nt | 0 ) \ The header that a name in the source stands for.
   testing @ if 2dup test-words (find) ?dup if nip nip exit then then
   2dup find-name ?dup if nip nip exit then
   2dup fallback-words (find) dup if -rot number nip nip 0= and else nip nip then ;
wide? [if]
service (straighten) ( c-addr1 u1 c-addr2 -- c-addr2 u2 ) \ Store a name with plain quotes and dashes.
256 buffer: straight-name ( -- c-addr ) \ Where straightened leaves its string.
: straightened ( c-addr1 u1 -- c-addr2 u2 flag ) \ Mend a pasted name; false if it is the same.
   dup 256 u< hosted @ and if dup >r straight-name (straighten) dup r> <> else false then ;
[then]
: known ( c-addr u -- nt ) \ The header of a name that must exist.
   \wide 2dup find-word ?dup if nip nip exit then  straightened drop
   2dup find-word ?dup if nip nip else undefined-word blame then ;

public

: ' ( "name" -- xt ) name known name>interpret ; \ The execution token of the next word.
: defined ( "name" -- flag ) name find-name 0<> ; \ True if the next word can be found.

: get-current ( -- wid ) current @ ; \ The word list that new words join.
: set-current ( wid -- ) current ! ; \ Choose the word list that new words join.
: get-order ( -- widn ... wid1 n ) \ The search order; wid1 is searched first.
   context #order @ cells bounds ?do i @ cell-loop #order @ ;
: set-order ( widn ... wid1 n -- ) \ Set the search order; -1 sets the shortest.
   dup -1 = if drop forth-wordlist dup 2 then
   dup #vocs u> order-overflow ?throw  dup pick drop
   dup >r  begin ?dup while 1- tuck cells context + ! repeat
   r> #order ! ; \ Last, so that an interrupt never finds an entry that is not yet a list.
: wordlist ( -- wid ) \ Make a new, empty word list.
   align 3 cells reserve  dup 3 cells erase  wordlists @ over cell+ !  dup wordlists !
   here dp-floor ! ;

private

: first-list ( -- addr ) \ Where the search order holds the list that is searched first.
   #order @ 0= order-underflow ?throw  context #order @ cells + cell- ;
: order-without ( xt x -- ) \ Remove each list of the order for which wid x xt gives true.
   0  context #order @ cells bounds ?do
      i @ 2 pick 4 pick execute 0= if i @ over cells context + !  1+ then
   cell-loop #order ! 2drop ;

public

: only ( -- ) -1 set-order ; \ Search the standard words alone.
: >order ( wid -- ) >r get-order r> swap 1+ set-order ; \ Add a list to the front of the order.
: also ( -- ) first-list @ >order ; \ Repeat the first list of the order, ready to be replaced.
: previous ( -- ) first-list drop  -1 #order +! ; \ Remove the first list from the order.
: forth ( -- ) forth-wordlist first-list ! ; \ Replace the first list by the standard words.
: definitions ( -- ) first-list @ set-current ; \ Make new words join the first list of the order.
: -order ( wid -- ) ['] = swap order-without ; \ Remove a list from the search order.
: +order ( wid -- ) dup -order >order ; \ Move or add a list to the front of the search order.

\ A word is pending from when its header is laid down until it is complete. Only then does it
\ join a word list, so that an error can take it away without a trace.

private

variable pending ( -- addr ) \ Holds the start of the word being made, or 0.
variable newest ( -- addr ) \ Holds the newest header.
variable newest-xt ( -- addr ) \ Holds the newest xt, named or not.
2 cells buffer: given-name ( -- addr ) \ Holds the name that the next word is to have, if not empty.

: header, ( c-addr u -- nt ) \ Lay down a header that is in no list.
   dup 255 u> name-too-long ?throw  align dup name-field cells + aligned reserve >r
   r@ nt>length text!  r@ length-field cells erase  r> ;
: link ( nt wid -- ) 2dup @ swap ! ! ; \ Put a header in a word list.
: begin-word ( -- ) \ Note the start of a word.
   pending @ nested-definition ?throw  align here pending ! ;
: code-field, ( x -- ) here newest-xt ! ,  here dp-floor ! ; \ Lay down a word's code field.
: announce ( nt -- ) \ Tell the host of a new word, and where its comments are.
   hosted @ if file# @  line# @ lines? and  >in @ 4 defined-request tell else drop then ;
: new-name ( "name" -- c-addr u ) \ The name for a new word: the next word, or what nextname gave.
   given-name @ if given-name 2@ given-name off else name then ;
: ?redefined ( c-addr u -- ) \ If warnings are on, say so when the current list has this name.
   \narrow warnings @ if 2dup get-current find-in if ." redefined " 2dup type space then then 2drop ;
   \wide warnings @ 0< if 2dup get-current find-in if
   \wide    hosted @ if >stderr then  ." redefined " 2dup type space
   \wide then then 2drop ;
: header ( x "name" -- ) \ Start a word, with x in its code field.
   >r new-name 2dup ?redefined  begin-word header, dup newest ! announce  r> code-field, ;
: expose ( -- ) \ Put the pending word in the current list, if it has a name and is not there yet.
   pending @ dup newest @ =  over get-current @ u> and if get-current link else drop then ;
: reveal ( -- ) expose pending off ; \ Finish the pending word.
: flag! ( mask -- ) newest @ nt>flags dup @ rot or swap ! ; \ Set a flag of the newest header.

public

: immediate ( -- ) immediate-flag flag! ; \ Make the newest word run even while compiling.
: compile-only ( -- ) compile-only-flag flag! ; \ Make it an error to interpret the newest word.
: latest ( -- nt ) newest @ ; \ The newest header.
: latestxt ( -- xt ) newest-xt @ ; \ The execution token of the newest word.

private

: forgotten? ( addr limit -- flag ) \ True of the dictionary from limit up.
   \narrow heap @ within ;
   \wide memory-high @ within ;
: prune ( limit addr offset -- ) \ Cut forgotten items from a chain, linked at that offset.
   >r begin 2dup @ swap forgotten? while dup @ r@ + @ over ! repeat 2drop rdrop ;
: prune-list ( limit wid -- ) 0 prune ; \ Cut forgotten headers from a word list.
: prune-lists ( limit -- ) \ Prune every list. Any variable can serve as one, while in the order.
   wordlists @ begin ?dup while 2dup prune-list cell+ @ repeat
   context #order @ cells bounds ?do dup i @ prune-list cell-loop
   dup get-current prune-list  dup included-files prune-list  substitutions prune-list ;
: prune-tasks ( limit -- ) \ Cut forgotten tasks from the ring.
   main-task begin task>next + 2dup task>next prune @ dup main-task = until 2drop ;
wide? [if]
variable read-files ( -- addr ) \ Holds the newest included file:  link | here at the time | path
: unread-files ( addr -- ) \ Forget the files that were included once here had reached an address.
   begin read-files @ dup while 2dup cell+ @ u<= while dup @ read-files ! free drop repeat then
   2drop ;
[then]
: forget-from ( addr -- ) \ Give back the dictionary from an address up, and all that was in it.
   dup dp0 here 1+ within 0= cannot-forget ?throw
   dup wordlists 1 cells prune
   ['] forgotten? over order-without
   get-current over forgotten? if forth-wordlist set-current then
   dup prune-lists  dup prune-tasks
   \wide dup 1+ unread-files
   dup dp-floor !  dp !
   get-current @ dup newest !  dup if name>interpret then newest-xt ! ;
