// Lab: two tasks share Serial on an ESP32. Each line takes several calls, and at 9600 baud a call
// soon has to wait for the port, so the lines run into each other.
//
//     semsim view arduino_serial.ino
//
// Exercise: hold the mutex `port` while a line is printed.
SemaphoreHandle_t port;

void setup()
{
    Serial.begin(9600);
    port = xSemaphoreCreateMutex();
    xTaskCreate(report, "indoor", 2048, (void *)"indoor", 1, NULL);
    xTaskCreate(report, "outdoor", 2048, (void *)"outdoor", 1, NULL);
    vTaskDelete(NULL);
}

void loop() {}

void report(void *place)
{
    for (int count = 0; count < 6; count++)
        printLine((const char *)place, random(15, 25));
    vTaskDelete(NULL);
}

void printLine(String place, long celsius)
{
    Serial.print(place + " temperature: ");
    Serial.println(celsius);
}
