\ Files. All that is known of an open one is in a record on the heap, whose address is its id, so
\ it is saved and undone with the rest of the memory. The host opens the path for each transfer.
\
\     next | mark | access | start | cursor | filled | dirty | ended | path | window
\
\ The window holds the file's bytes from start on: read ahead or, if dirty, not yet written.

private

16384 constant /window ( -- u ) \ The bytes that an open file keeps at hand.
4096 constant /path ( -- u ) \ The room for a path, with its length.
8 cells /path + /window + constant /file ( -- u ) \ The size of an open file's record.
-534 constant bad-position ( -- ior ) \ Not a place in a file.

service (open-file) ( c-addr u fam new? path -- ior ) \ Try or make a file; store its full path.
service (read-at) ( c-addr u1 position path -- u2 ior ) \ Read from a file.
service (write-at) ( c-addr u position path -- ior ) \ Write to a file.
service (file-size) ( path -- u ior ) \ The size of a file.
service (resize-file) ( u path -- ior ) \ Cut or extend a file.
service (delete-file) ( c-addr u -- ior ) \ Delete a file.
service (rename-file) ( c-addr1 u1 c-addr2 u2 -- ior ) \ Rename a file.
service (write-error) ( c-addr u -- ) \ Write to standard error.

variable open-files ( -- addr ) \ Holds the newest open file.
variable the-file ( -- addr ) \ Holds the file being worked on.
variable file-trouble ( -- addr ) \ Holds the first ior of that work.

: file-field ( n -- addr ) cells the-file @ + ; \ A cell of the file's record.
: file-access ( -- addr ) 2 file-field ; \ Holds the fam that the file was opened with.
: file-start ( -- addr ) 3 file-field ; \ Holds the position of the window in the file.
: file-cursor ( -- addr ) 4 file-field ; \ Holds the position in the window.
: file-filled ( -- addr ) 5 file-field ; \ Holds how many bytes the window has.
: file-dirty ( -- addr ) 6 file-field ; \ Holds true if they are yet to be written.
: file-ended ( -- addr ) 7 file-field ; \ Holds true once a read has met the end.
: file-path ( -- addr ) 8 file-field ; \ The file's full path, after its length.
: file-window ( -- c-addr ) file-path /path + ; \ The bytes at hand.

: +trouble ( ior -- ) file-trouble @ if drop else file-trouble ! then ; \ Keep the first failure.
: trouble ( -- ior ) file-trouble @ ; \ How the work on the file went.
: choose-file ( id -- flag ) \ Start work on a file; false if it is not open.
   file-trouble off  dup the-file !
   dup in-use? if dup cell+ @ invert = else drop false then
   dup 0= if bad-file +trouble then ;
: choose-unless ( id fam -- flag ) \ Start work on a file that was not opened with this fam.
   swap choose-file if file-access @ -2 and <> else drop false then
   dup 0= if bad-file +trouble then ;

: settle ( -- ) \ Empty the window, writing what is due.
   file-dirty @ if file-window file-filled @ file-start @ file-path (write-at) +trouble then
   file-cursor @ file-start +!  file-cursor off  file-filled off  file-dirty off ;
: flush-files ( -- ior ) \ Write what is due to every file.
   0 open-files begin @ dup choose-file while
      file-dirty @ if settle  swap ?dup 0= if trouble then swap then
   repeat drop ;

: at-hand ( -- c-addr u ) \ The bytes after the cursor, of which there are some until the end.
   file-cursor @ file-filled @ = if
      settle  file-window /window file-start @ file-path (read-at) +trouble
      dup file-filled !  0= file-ended !
   then  file-window file-filled @ file-cursor @ /string ;
: read-bytes ( c-addr u1 -- u2 ) \ Take up to u1 bytes from the file.
   dup >r begin dup while at-hand dup while
      2 pick umin >r  2 pick r@ move  r@ file-cursor +!  r> /string
   repeat 2drop then  nip r> swap - ;
: write-bytes ( c-addr u -- ) \ Give the file some bytes.
   file-dirty @ 0=  over /window file-filled @ - u> or if settle then
   dup /window u> if tuck file-start @ file-path (write-at) +trouble  file-start +! exit then
   tuck file-window file-filled @ + swap move
   dup file-filled +!  dup file-cursor +!  if file-dirty on then ;
: skip-bytes ( c-addr u -- ) \ Step over these bytes, if they come next.
   at-hand 2over string-prefix? if file-cursor +! else drop then drop ;
: next-byte ( -- char | -1 ) \ Take a byte from the file.
   at-hand if c@  1 file-cursor +! else drop -1 then ;

create line-feed ( -- addr ) \ The character that ends a line, and then UTF-8's byte-order mark.
   10  239 8 lshift or  187 16 lshift or  191 24 lshift or ,
: line-byte ( -- char | -1 ) \ Take a byte, and make LF of CR LF and of CR.
   next-byte dup 13 = if drop  line-feed 1 skip-bytes  10 then ;
: skip-mark ( -- ) \ Step over the byte-order mark that some editors start a text file with.
   file-start @ file-cursor @ or  file-access @ 1 and or 0= if line-feed 1+ 3 skip-bytes then ;

variable input-ended ( -- addr ) \ Holds true if the last read of standard input met its end.
: input-byte ( -- char | -1 ) \ Take a byte of standard input.
   line-wanted on (key) line-wanted off  dup 0< input-ended ! ;
: input-line-byte ( -- char | -1 ) \ Take a byte of standard input, other than CR.
   begin input-byte dup 13 = while drop repeat ;
: input-bytes ( c-addr u1 -- u2 ) \ Take up to u1 bytes of standard input.
   tuck 0 ?do input-byte dup 0< if 2drop drop i unloop exit then  over i + c! loop drop ;
: gather-line ( c-addr u1 xt -- u2 flag ) \ Store bytes from xt up to a line's end; false at none.
   swap dup >r 0 ?do
      dup execute  dup 10 = over 0< or if nip nip 0< 0= i 0<> or  i swap unloop rdrop exit then
      2 pick i + c!
   loop 2drop r> true ;

public

0 constant r/o ( -- fam ) \ Open a file for reading only.
2 constant r/w ( -- fam ) \ Open a file for reading and writing.
4 constant w/o ( -- fam ) \ Open a file for writing only.
: bin ( fam1 -- fam2 ) 1 or ; \ Open a file as bytes, not as text.

private

: standard? ( id -- flag ) stdin stderr 1+ within ; \ True of stdin, stdout and stderr.
: standard-file ( c-addr u -- id | 0 ) \ The stream that a path such as /dev/stdin stands for.
   2dup s" /dev/stdin" str= stdin and >r  2dup s" /dev/stdout" str= stdout and >r
   s" /dev/stderr" str= stderr and r> or r> or ;
: new-file ( c-addr u fam new? -- id ior ) \ Open a file, or make it.
   2over standard-file ?dup if >r 2drop 2drop r> 0 exit then
   flush-files drop  /file allocate ?dup if >r drop 2drop 2drop 0 r> exit then
   dup the-file !  8 cells erase  over file-access !
   file-path (open-file) ?dup if the-file @ free drop  0 swap exit then
   the-file @  dup invert over cell+ !  open-files @ over !  dup open-files !  0 ;
: choose-input ( id -- flag ) \ Start to read a file; false if that cannot be done.
   w/o choose-unless dup if file-dirty @ if settle then then ;
forward source-line ( c-addr u1 id -- u2 flag ior ) \ Read a line of the file being included.

public

: open-file ( c-addr u fam -- id ior ) false new-file ; \ Open a file that exists.
: create-file ( c-addr u fam -- id ior ) true new-file ; \ Make an empty file, and open it.
: flush-file ( id -- ior ) \ Write what is due to a file now, and not by the end of the cell.
   dup standard? if drop 0 exit then  choose-file if settle then trouble ;
: close-file ( id -- ior ) \ Finish with a file.
   dup standard? if drop 0 exit then
   choose-file if
      settle  open-files begin dup @ the-file @ <> over @ and while @ repeat
      the-file @ @ swap !  1 file-field off  the-file @ free drop
   then trouble ;

: read-file ( c-addr u1 id -- u2 ior ) \ Read up to u1 bytes; u2 is less only at the end.
   dup stdin = if drop input-bytes 0 exit then
   choose-input if read-bytes else 2drop 0 then trouble ;
: read-line ( c-addr u1 id -- u2 flag ior ) \ Read up to u1 characters of a line; false at the end.
   dup stdin = if drop ['] input-line-byte gather-line 0 exit then
   dup choose-input 0= if source-line exit then  drop
   skip-mark  at-hand nip if ['] line-byte gather-line else 2drop 0 false then trouble ;
: key-file ( id -- char ) \ Read a byte, or 4 at the end, which file-eof? tells apart.
   dup stdin = if drop input-byte else choose-input if next-byte then trouble throw then  >key ;
: key?-file ( id -- flag ) \ True if a byte can be read without waiting.
   dup stdin = if drop key? exit then  choose-input if at-hand nip 0<> then trouble throw ;
: file-eof? ( id -- flag ) \ True if a read has met the end of the file.
   dup stdin = if drop input-ended @ exit then  choose-file drop trouble throw  file-ended @ ;

: write-file ( c-addr u id -- ior ) \ Write a string.
   dup stdout = if drop bounds ?do i c@ (emit) loop 0 exit then
   dup stderr = if drop (write-error) 0 exit then
   r/o choose-unless if write-bytes else 2drop then trouble ;
: write-line ( c-addr u id -- ior ) \ Write a string, and end the line.
   dup >r write-file ?dup 0= if line-feed 1 r@ write-file then rdrop ;

private

variable one-byte ( -- c-addr ) \ Holds the byte that emit-file is writing.
: call ( addr -- ) >r ; \ Run the thread at an address.

public

: >stderr ( -- ) \ Make the rest of the calling word write to standard error.
   r> outfile @ >r  stderr outfile !  call  r> outfile ! ; compile-only
: emit-file ( char id -- ior ) swap one-byte c!  one-byte 1 rot write-file ; \ Write a byte.

: file-position ( id -- ud ior ) \ How many bytes come before the next read or write.
   choose-file if file-start @ file-cursor @ + else 0 then  0 trouble ;
: reposition-file ( ud id -- ior ) \ Go to a position in a file.
   choose-file if
      over 0< or if drop bad-position +trouble else settle  file-start !  file-ended off then
   else 2drop then trouble ;
: file-size ( id -- ud ior ) \ The bytes in a file.
   choose-file if settle file-path (file-size) +trouble else 0 then  0 trouble ;
: resize-file ( ud id -- ior ) \ Cut a file, or extend it with zeros.
   r/o choose-unless if settle  0<> or file-path (resize-file) +trouble else 2drop then trouble ;

: delete-file ( c-addr u -- ior ) flush-files drop (delete-file) ; \ Delete a file.
: rename-file ( c-addr1 u1 c-addr2 u2 -- ior ) \ Give a file the second name.
   flush-files drop (rename-file) ;
service file-status ( c-addr u -- fam ior ) \ What a file allows; ior is 0 if it exists.

: slurp-fid ( id -- c-addr u ) \ Read the rest of an open file into the heap.
   >r 0 0 begin
      tuck /window + resize throw swap
      2dup + /window r@ read-file throw  tuck + swap
   /window < until rdrop ;
: slurp-file ( c-addr1 u1 -- c-addr2 u2 ) \ Read the whole file of that name into the heap.
   r/o bin open-file throw  dup >r slurp-fid  r> close-file throw ;
