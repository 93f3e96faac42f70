// The Arduino core of the ESP32, but for its C++ classes: see tests/source/program/test_wrappers.c.
#include "arduino_cases.h"

static void loop_is_a_task_that_can_wait(void)
{
    EXPECT_TEXT(pcTaskGetName(NULL), "loopTask");
    EXPECT_IS(uxTaskPriorityGet(NULL), 1);
    delayMicroseconds(300);
    delay(2);
    yield();
    EXPECT(millis() == 2 && micros() == 2000);
}

static void check_rest(void *unused)
{
    (void)unused;
    EXPECT_IS(millis(), 2001);
    pass();
}

static void work_a_little(void)
{
    work_ms(1);
}

static void a_busy_loop_rests_every_two_seconds(void)
{
    xTaskCreate(check_rest, "low", 1024, NULL, 0, NULL);
    later_passes = work_a_little;
}

static void a_pin_interrupts_on_its_own_output(void)
{
    pinMode(4, OUTPUT);
    attachInterrupt(4, note_isr, CHANGE);
    digitalWrite(4, HIGH);
    digitalWrite(4, HIGH);
    analogWrite(4, 10);
    detachInterrupt(4);
    digitalWrite(4, HIGH);
    digitalWrite(200, HIGH);
    EXPECT_NOTES("isr@0 isr@0");
    pinMode(5, INPUT_PULLUP);
    semsim_drive_pin(A0, 1234, 0);
    EXPECT(digitalRead(5) == HIGH && digitalRead(200) == LOW && analogRead(A0) == 1234);
}

static void timers_work_in_both_versions_of_the_core(void)
{
    hw_timer_t *timer = semsim_arduino_new_timer(1000000);
    timerAttachInterrupt(timer, note_isr);
    timerAlarmWrite(timer, 1500, true);
    timerAlarmEnable(timer);
    delay(4);
    EXPECT_IS(timerRead(timer), 1000);
    timerAlarmDisable(timer);
    delay(4);
    timerRestart(timer);
    timerAlarm(timer, 500, false, 0);
    delay(4);
    timerDetachInterrupt(timer);
    timerEnd(timer);
    EXPECT_NOTES("isr@1.5 isr@3 isr@8.5");
}

static void serial_takes_its_time(void)
{
    uint8_t line[130];
    memset(line, '.', sizeof line);
    semsim_serial_write(line, sizeof line);
    note("written");
    semsim_serial_flush();
    note("sent");
    semsim_send_serial("ab", 135000);
    note("%d", semsim_serial_read(2, true));
    note("%c", semsim_serial_read(9, true));
    EXPECT_IS(semsim_serial_available(), 1);
    EXPECT_NOTES("written@120 sent@130 -1@132 a@135");
}

static void a_seed_repeats_its_numbers(void)
{
    randomSeed(7);
    long first = semsim_arduino_random(1000000);
    EXPECT(first != semsim_arduino_random(1000000) && semsim_arduino_random(0) == 0);
    randomSeed(7);
    EXPECT_IS(semsim_arduino_random(1000000), first);
}

static void the_boot_button_is_not_pressed(void)
{
    pinMode(0, INPUT);
    EXPECT_IS(digitalRead(0), HIGH);
}

static bool wants_events;

void serialEvent(void)
{
    if (!wants_events)
        return;
    EXPECT(semsim_serial_read(0, true) == 'x' && millis() == 3);
    pass();
}

static void rest(void)
{
    delay(1);
}

static void serial_event_follows_loop_when_input_has_come(void)
{
    semsim_send_serial("x", 2500);
    wants_events = true;
    later_passes = rest;
}

const test_case cases[] = {
    PASSES(serial_event_follows_loop_when_input_has_come),
    PASSES(the_boot_button_is_not_pressed),
    PASSES(loop_is_a_task_that_can_wait),
    PASSES(a_busy_loop_rests_every_two_seconds),
    PASSES(a_pin_interrupts_on_its_own_output),
    PASSES(timers_work_in_both_versions_of_the_core),
    PASSES(serial_takes_its_time),
    PASSES(a_seed_repeats_its_numbers),
    {0},
};
