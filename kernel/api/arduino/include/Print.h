/* semsim's own header for Arduino's Print, Stream and Serial. A line ends with \n alone. */
#ifndef SEMSIM_PRINT_H
#define SEMSIM_PRINT_H

#include "WString.h"
#include "semsim_arduino.h"

#include <string.h>

class Print
{
  public:
    virtual size_t write(uint8_t c) = 0;

    virtual size_t write(const uint8_t *bytes, size_t count)
    {
        size_t written = 0;
        while (written < count && write(bytes[written]))
            written++;
        return written;
    }

    size_t write(const char *chars, size_t count)
    {
        return write((const uint8_t *)chars, count);
    }
    size_t write(const char *chars)
    {
        return chars ? write(chars, strlen(chars)) : 0;
    }
    virtual void flush()
    {
    }

    size_t print(const char *chars)
    {
        return write(chars);
    }
    size_t print(const String &text)
    {
        return write(text.c_str(), text.length());
    }
    size_t print(char c)
    {
        return write(uint8_t(c));
    }
    size_t print(int value, int base = DEC)
    {
        return number(String(value, base));
    }
    size_t print(unsigned value, int base = DEC)
    {
        return number(String(value, base));
    }
    size_t print(long value, int base = DEC)
    {
        return number(String(value, base));
    }
    size_t print(unsigned long value, int base = DEC)
    {
        return number(String(value, base));
    }
    size_t print(long long value, int base = DEC)
    {
        return number(String(value, base));
    }
    size_t print(unsigned long long value, int base = DEC)
    {
        return number(String(value, base));
    }
    size_t print(double value, int places = 2)
    {
        return print(String(value, places));
    }

    size_t println()
    {
        return write("\n");
    }

    template <class... T> size_t println(T... what)
    {
        size_t written = print(what...);
        return written + println();
    }

    size_t printf(const char *format, ...)
    {
        va_list arguments;
        va_start(arguments, format);
        char *chars = semsim_arduino_format(format, arguments);
        va_end(arguments);
        size_t written = write(chars);
        free(chars);
        return written;
    }

  private:
    size_t number(String digits)
    {
        digits.toUpperCase();
        return print(digits);
    }
};

/* The one stream is Serial. */
class Stream : public Print
{
  public:
    using Print::write;
    size_t write(uint8_t c) override
    {
        return write(&c, 1);
    }
    size_t write(int c)
    {
        return write(uint8_t(c));
    }
    size_t write(unsigned c)
    {
        return write(uint8_t(c));
    }
    size_t write(long c)
    {
        return write(uint8_t(c));
    }
    size_t write(unsigned long c)
    {
        return write(uint8_t(c));
    }
    size_t write(const uint8_t *bytes, size_t count) override
    {
        semsim_serial_write(bytes, count);
        return count;
    }
    void flush() override
    {
        semsim_serial_flush();
    }

    void begin(unsigned long baud)
    {
        semsim_serial_begin(baud);
    }
    operator bool() const
    {
        return true;
    }
    void setTimeout(unsigned long ms)
    {
        timeout_ms = ms;
    }
    int available()
    {
        return semsim_serial_available();
    }
    int read()
    {
        return semsim_serial_read(0, true);
    }
    int peek()
    {
        return semsim_serial_read(0, false);
    }
    String readString()
    {
        return read_until(-1, ~size_t(0));
    }
    String readStringUntil(char last)
    {
        return read_until(uint8_t(last), ~size_t(0));
    }
    size_t readBytes(void *out, size_t count)
    {
        return copy(read_until(-1, count), out);
    }
    size_t readBytesUntil(char last, void *out, size_t count)
    {
        return copy(read_until(uint8_t(last), count), out);
    }
    long parseInt()
    {
        return read_number("0123456789").toInt();
    }
    float parseFloat()
    {
        return read_number("0123456789.").toFloat();
    }

  private:
    unsigned long timeout_ms = 1000;

    static size_t copy(const String &text, void *out)
    {
        memcpy(out, text.c_str(), text.length());
        return text.length();
    }

    String read_until(int last, size_t most)
    {
        String text;
        for (int c;
             text.length() < most && (c = semsim_serial_read(timeout_ms, true)) >= 0 && c != last;)
            text += char(c);
        return text;
    }

    /* Skips whatever comes before the number. */
    String read_number(const char *digits)
    {
        String text;
        for (int c; (c = semsim_serial_read(timeout_ms, false)) >= 0; read()) {
            if (strchr(digits, c) || (c == '-' && text.isEmpty()))
                text += char(c);
            else if (!text.isEmpty())
                break;
        }
        return text;
    }
};

typedef Stream HardwareSerial;
__attribute__((__weak__)) HardwareSerial Serial;

#endif
