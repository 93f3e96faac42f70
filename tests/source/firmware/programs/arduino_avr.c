// The Arduino core with the FreeRTOS library of AVR boards.
#include <Arduino_FreeRTOS.h>

// After the above, which chooses the board.
#include "arduino_cases.h"

static void delay_and_note(void *unused)
{
    delay(20);
    note("task");
    vTaskDelete(unused);
}

static void delay_sleeps_in_a_task_and_spins_in_loop(void)
{
    EXPECT(portTICK_PERIOD_MS == 16 && portMAX_DELAY == 0xFFFF);
    xTaskCreate(delay_and_note, "task", 128, NULL, 9, NULL);
    delay(30);
    note("loop");
    EXPECT_NOTES("task@20.129 loop@30");
}

static void end_at_once(void *unused)
{
    (void)unused;
    EXPECT(micros() < 100);
    pass();
}

static void loop_yields_to_its_equals(void)
{
    xTaskCreate(end_at_once, "equal", 128, NULL, 0, NULL);
    later_passes = yield;
}

static void interrupts_have_numbers_of_their_own(void)
{
    pinMode(3, OUTPUT);
    attachInterrupt(1, note_isr, RISING);
    digitalWrite(3, HIGH);
    digitalWrite(3, LOW);
    EXPECT_NOTES("isr@0");
    digitalWrite(4, HIGH);
    semsim_drive_pin(A1, 512, 0);
    EXPECT(digitalRead(4) == HIGH && analogRead(1) == 512);
}

static void loop_cannot_sleep(void)
{
    vTaskDelay(1);
}

static void loop_cannot_block(void)
{
    xSemaphoreTake(xSemaphoreCreateBinary(), 1);
}

const test_case cases[] = {
    PASSES(delay_sleeps_in_a_task_and_spins_in_loop),
    PASSES(loop_yields_to_its_equals),
    PASSES(interrupts_have_numbers_of_their_own),
    FAULTS(loop_cannot_sleep, "loop runs in the idle hook"),
    FAULTS(loop_cannot_block, "loop runs in the idle hook"),
    {0},
};
