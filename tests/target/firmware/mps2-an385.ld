/* Arm's MPS2 board with the AN385 Cortex-M3 image. */
MEMORY
{
    CODE (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 4M
}

ENTRY(board_reset)

SECTIONS
{
    .text : {
        KEEP(*(.vectors))
        /* The stress test tells from these marks where an interrupt landed. */
        board_pause_start = .;
        *(.text.port_pause)
        board_unmask_start = .;
        *(.text.port_unmask)
        board_kernel_start = .;
        *kernel.a:*(.text .text.*)
        board_kernel_end = .;
        *(.text .text.* .rodata .rodata.*)
    } > CODE

    .ARM.exidx : { *(.ARM.exidx*) } > CODE

    .data : ALIGN(8) {
        board_data_start = .;
        *(.data .data.*)
        board_data_end = .;
    } > RAM AT > CODE
    board_data_image = LOADADDR(.data);

    .bss (NOLOAD) : ALIGN(8) {
        board_bss_start = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(4);
        board_bss_end = .;
    } > RAM

    board_stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
