\ Gforth's words for control structures, for defining words and for looking at them.

public

: ?dup-0=-if ( x -- x | ) \ Short for ?dup 0= if.
   postpone ?dup postpone 0= postpone if ; immediate compile-only
: u-do ( limit start -- ) \ Like -do, for unsigned numbers.
   postpone tuck postpone umin postpone swap postpone ?do ; immediate compile-only
: but ( -- ) 1 cs-roll ; immediate compile-only \ Exchange the two newest control structures.
: yet ( -- ) 0 cs-pick ; immediate compile-only \ Copy the newest control structure.
: unreachable ( -- ) ; immediate \ Say that no path leads here. The compiler needs no telling.
synonym assume-live unreachable ( -- ) immediate \ Say that a path leads here.
synonym ;s exit ( -- ) compile-only \ Leave a definition that has no locals.

\ [: A ;]                       (ahead) 1  (colon) A (return)  1: ([']) xt

private

-109 constant quotation-sys ( -- tag ) \ Marks a quotation.
: open-quotation ( -- quotation-sys ) \ Compile the start of a quotation.
   postpone ahead  frame @ body @ in-do @ exit-word @ #open @ latestxt
   here newest-xt !  (colon) ,  new-scope  ['] (return) exit-word !  true quotation-sys opened ;
: close-quotation ( quotation-sys -- ) \ Compile the end of a quotation.
   postpone exit ?frame  latestxt >r  newest-xt !  #open !  exit-word !  in-do !  body !  frame !
   postpone then  ['] ([']) , r> , ;

public

: [: ( -- ) \ Start a nameless definition, inside another one or not.
   state @ if ['] open-quotation s" [:" remarked else :noname false quotation-sys opened then ;
   immediate
: ;] ( -- xt ) \ End a nameless definition, and give its execution token.
   quotation-sys closed ?balanced  if ['] close-quotation s" ;]" remarked else postpone ; then ;
   immediate compile-only

: noname ( -- ) s"  " given-name 2! ; \ Make the next word nameless; latestxt gives it.
synonym reveal expose ( -- ) \ Let the word that is being defined be found.
synonym restrict compile-only ( -- ) \ Make it an error to interpret the newest word.
: defers ( "name" -- ) ' defer@ compile, ; immediate compile-only \ Compile its present action.
synonym what's action-of ( "name" -- xt ) immediate \ The action of a deferred word.
synonym [is] is ( xt "name" -- ) immediate \ Set the action of a deferred word.
: <is> ( xt "name" -- ) ' defer! ; \ Set the action of a deferred word, whose name is read now.
: interpret/compile: ( xt1 xt2 "name" -- ) \ Make a word that runs xt2 if compiling, and else xt1.
   2>r create 2r> , , immediate  does> state @ 0= if cell+ then perform ;

private

\ The does> code of a word with two actions is its own:  (literal) xt1 (literal) xt2 either-action
: either-action ( addr xt1 xt2 -- ) \ Run xt2 if compiling, and else xt1.
   state @ if nip else drop then execute ;
: action! ( xt u -- ) cells latestxt cell+ @ + ! ; \ Store in cell u of the newest word's code.
: action, ( u -- ) >r postpone ;] r> postpone literal postpone action! ; \ End an action.

public

: create-interpret/compile ( "name" -- ) \ Like create, for interpretation> and compilation>.
   align here  ['] noop dup postpone 2literal  postpone either-action ['] exit ,
   create immediate  latestxt cell+ !  (does) latestxt ! ;
synonym interpretation> [: ( -- addr ) immediate \ Start what the new word does when interpreted.
synonym compilation> [: ( -- addr ) immediate \ Start what the new word does when compiled.
: <interpretation ( -- ) 1 action, ; immediate compile-only \ End an interpretation>.
: <compilation ( -- ) 3 action, ; immediate compile-only \ End a compilation>.

private

: (word-place) ( -- c-addr ) \ Old programs allot the string of word, but compiling would spoil it.
   pending @ if word-buffer else here then ;
resolves word-place
: (const-does>) ( x1 ... xn r1 ... rm n m "name" -- ) ( R: thread -- ) \ Define such a word.
   2>r : 2r> swap >r  dup begin ?dup while f>bits >r 1- repeat
   begin ?dup while r> bits>f postpone fliteral 1- repeat
   r> dup begin ?dup while rot >r 1- repeat
   begin ?dup while r> postpone literal 1- repeat
   r> compile, postpone ; ;

public

: const-does> ( x1 ... xn n m "name" -- ) ( F: r1 ... rm -- ) \ Like create does>, with constants.
   ?balanced unframe, postpone (const-does>)  (colon) , new-scope ; immediate compile-only

synonym name>comp name>compile ( nt -- x xt ) \ Running xt on x does what compiling the word would.
synonym name?int name>interpret ( nt -- xt ) \ The execution token of a header.
: comp' ( "name" -- x xt ) name known name>compile ; \ Running xt on x compiles the next word.
: [comp'] ( "name" -- x xt ) comp' postpone 2literal ; immediate compile-only \ Compile a comp'.
: postpone, ( x xt -- ) swap postpone literal compile, ; \ Compile the running of xt on x.
synonym .name .id ( nt -- ) \ Write the name in a header.
synonym id. .id ( nt -- ) \ Write the name in a header.
: body> ( addr -- xt ) \ The word whose data is at an address.
   cell- dup cell- @ dup (create) = swap (does) = or if cell- then ;
: look ( xt -- nt flag ) >name dup 0<> ; \ The header of an execution token, and whether it has one.

synonym >code-address @ ( xt -- addr ) \ The routine that runs a word.
: >does-code ( xt -- addr | 0 ) 2@ (does) = and ; \ The code after does> that a word runs.
: >definer ( xt -- x ) dup >does-code ?dup if nip else @ then ; \ The same for words of one kind.
synonym docol: (colon) ( -- addr ) \ The routine of a colon definition.
synonym docon: (constant) ( -- addr ) \ The routine of a constant.
synonym dovalue: (value) ( -- addr ) \ The routine of a value.
synonym dovar: (create) ( -- addr ) \ The routine of a variable.
synonym dodefer: (defer) ( -- addr ) \ The routine of a deferred word.
synonym dodoes: (does) ( -- addr ) \ The routine of a word changed by does>.

synonym parse-word parse-name ( "name" -- c-addr u ) \ Take the next word of the source.
synonym name parse-name ( "name" -- c-addr u ) \ Take the next word of the source.
synonym \g \ ( "comment" -- ) immediate \ Start a comment that documents a word.
: #tib ( -- addr ) source-text ; \ Holds the length of the source line.

synonym root forth ( -- ) \ Replace the first list by the one that only leaves: the standard words.
: table ( -- wid ) wordlist exact-names over 2 cells + ! ; \ Make a word list in which case counts.

variable csp ( -- addr ) \ Holds the stack pointer that !csp saved.
: !csp ( -- ) sp@ csp ! ; \ Save the stack pointer.
: ?csp ( -- ) sp@ csp @ <> unbalanced-control ?throw ; \ Throw unless it is as !csp left it.
: ?stack ( -- ) ; \ Check the stack, which every word here does anyway.

\ The parts of a thread, for programs that build their own control structures.

synonym lit (literal) ( -- x ) compile-only \ Push the cell that follows.
synonym branch (branch) ( -- ) compile-only \ Jump to the address that follows.
synonym ?branch (0branch) ( flag -- ) compile-only \ Jump there if the flag is false.
fallback
synonym last newest ( -- addr ) \ Holds the newest header.
: ;code ( -- ) true s" this Forth has no assembler" ?abort ; immediate \ Throw: there is no assembler.
public
: >mark ( -- orig ) visible here swap , orig opened ; \ Append the target of a forward branch.
: >resolve ( orig -- ) postpone then ; \ Make that branch lead here.
: <resolve ( dest -- ) dest closed , ; \ Append the target of a backward branch.
: cliteral ( c-addr u -- ) \ Compile a counted string.
   ['] (counted) , dup 1+ , counted,  postpone >counted ; immediate compile-only

: sfind ( c-addr u -- 0 | xt 1 | xt -1 ) find-name dup if found then ; \ Like find, for a string.
: sword ( char "text<char>" -- c-addr u ) word count ; \ Like word, and it gives a string.
255 constant max-name-length ( -- u ) \ The most characters in a name.
: dictionary-end ( -- addr ) here unused + ; \ The address that here can reach.
: fp@ ( -- addr ) float-stack fdepth cells + mirrored ; \ The float stack pointer.
: fp! ( addr -- ) mirrored float-stack - cell/ fdepth! ; \ Set the float stack pointer.
: fp0 ( -- addr ) float-stack mirrored one-byte !  one-byte ; \ Holds that of an empty stack.
variable rp0 ( -- addr ) \ Holds the pointer of the main task's return stack, were it empty.
