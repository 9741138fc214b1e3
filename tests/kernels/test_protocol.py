"""Jupyter's own conformance tests, on each kernel."""

from typing import ClassVar

import jupyter_kernel_test

from tests.programs import PROGRAMS


class Common:
    completion_samples: ClassVar = [{"text": "%res", "matches": {"%reset", "%restore"}}]
    code_display_data: ClassVar = [{"code": "%set", "mime": "text/html"}]
    code_inspect_sample = "%undo"

    def __init_subclass__(cls, machine):
        super().__init_subclass__()
        cls.kernel_name = f"eso-{machine}"
        cls.code_generate_error = PROGRAMS[machine].broken.replace("fine", "")


class TestForth(Common, jupyter_kernel_test.KernelTests, machine="forth"):
    language_name, file_extension = "forth", ".fth"
    code_hello_world = ".( hello, world)"
    complete_code_samples: ClassVar = ["1 2 +", ": square dup * ;"]
    incomplete_code_samples: ClassVar = [": square dup"]
    code_inspect_sample = "swap"


class TestSubleq(Common, jupyter_kernel_test.KernelTests, machine="subleq"):
    language_name, file_extension = "subleq", ".sq"
    code_hello_world = "".join(f"t+{n} (-1)\n" for n in range(12)) + 't t (-1); . t:"hello, world"'
    complete_code_samples: ClassVar = ["0 0 -1"]
    invalid_code_samples: ClassVar = ["a * b"]


class TestBrainfuck(Common, jupyter_kernel_test.KernelTests, machine="brainfuck"):
    language_name, file_extension = "brainfuck", ".b"
    code_hello_world = "%input hello, world\n,[.[-],]"
    complete_code_samples: ClassVar = ["+[-]"]
    incomplete_code_samples: ClassVar = ["+[-"]
    invalid_code_samples: ClassVar = ["]"]
    code_inspect_sample = "["


class TestTuring(Common, jupyter_kernel_test.KernelTests, machine="turing"):
    language_name, file_extension = "turing", ".yaml"
    complete_code_samples: ClassVar = ["1RB1LB_1LA1RZ"]
    incomplete_code_samples: ClassVar = ["table:"]


class TestJavaScript(Common, jupyter_kernel_test.KernelTests, machine="js"):
    language_name, file_extension = "javascript", ".js"
    code_hello_world = "print('hello, world')"
    code_execute_result: ClassVar = [{"code": "6 * 7", "result": "42"}]
    complete_code_samples: ClassVar = ["var x = 1"]
    incomplete_code_samples: ClassVar = ["while (1) {"]
    invalid_code_samples: ClassVar = ["var = )"]
