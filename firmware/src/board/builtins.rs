//! Small and slow routines in place of the compiler's own, which are 2 KB larger. The serial line is slower still.
//!
//! Each has a section to itself, so that the linker keeps only those that are called.

core::arch::global_asm!(
    ".macro routine names:vararg",
    ".section .text.routine\\@, \"ax\"",
    ".irp name, \\names",
    ".global \\name; .thumb_func; \\name:",
    ".endr",
    ".endm",
    // Copies r2 bytes from r1 to r0: backwards if r0 is the higher.
    "routine __aeabi_memcpy, __aeabi_memcpy4, __aeabi_memcpy8, __aeabi_memmove, __aeabi_memmove4, __aeabi_memmove8",
    "cmp r0, r1; bls 3f",
    "2: subs r2, #1; bcc 5f; ldrb r3, [r1, r2]; strb r3, [r0, r2]; b 2b",
    "3: adds r0, r2; adds r1, r2; negs r2, r2; beq 5f",
    "4: ldrb r3, [r1, r2]; strb r3, [r0, r2]; adds r2, #1; bne 4b",
    "5: bx lr",
    // Fills r1 bytes at r0 with zero, or with r2.
    "routine __aeabi_memclr, __aeabi_memclr4, __aeabi_memclr8",
    "movs r2, #0",
    ".irp name, __aeabi_memset, __aeabi_memset4, __aeabi_memset8",
    ".global \\name; .thumb_func; \\name:",
    ".endr",
    "2: subs r1, #1; bcc 3f; strb r2, [r0, r1]; b 2b",
    "3: bx lr",
    // The difference of the first bytes that differ, among r2 at r0 and at r1.
    "routine memcmp, bcmp",
    "push {{r4, lr}}; adds r3, r0, r2; adds r1, r2; movs r0, #0; negs r2, r2",
    "2: beq 3f; ldrb r0, [r3, r2]; ldrb r4, [r1, r2]; subs r0, r4; bne 3f; adds r2, #1; b 2b",
    "3: pop {{r4, pc}}",
    // r0 / r1, with the remainder in r1. The quotient shifts into r0 as the dividend shifts out.
    "routine __aeabi_uidiv, __aeabi_uidivmod",
    "movs r2, r1; movs r1, #0; movs r3, #32",
    "2: adds r0, r0; adcs r1, r1; cmp r1, r2; bcc 3f; subs r1, r2; adds r0, #1",
    "3: subs r3, #1; bne 2b; bx lr",
    // The leading zeros of r0.
    "routine __clzsi2",
    "movs r1, r0; movs r0, #32; cmp r1, #0",
    "2: beq 3f; subs r0, #1; lsrs r1, #1; b 2b",
    "3: bx lr",
    // Shifts of r1:r0 by r2. The compiler may pass any count when it will not use the result.
    "routine __aeabi_llsl",
    "uxtb r2, r2",
    "2: subs r2, #1; bcc 3f; adds r0, r0; adcs r1, r1; b 2b",
    "3: bx lr",
    "routine __aeabi_llsr",
    "uxtb r2, r2",
    "2: subs r2, #1; bcc 3f; lsls r3, r1, #31; lsrs r1, #1; lsrs r0, #1; orrs r0, r3; b 2b",
    "3: bx lr",
    "routine __aeabi_lasr",
    "uxtb r2, r2",
    "2: subs r2, #1; bcc 3f; lsls r3, r1, #31; asrs r1, #1; lsrs r0, #1; orrs r0, r3; b 2b",
    "3: bx lr",
);
