/* semsim's own header for Arduino's String. */
#ifndef SEMSIM_WSTRING_H
#define SEMSIM_WSTRING_H

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string>
#include <strings.h>

#define DEC 10
#define HEX 16
#define OCT 8
#define BIN 2

class String
{
  public:
    String(const char *chars = "") : text(chars ? chars : "")
    {
    }
    String(const char *chars, unsigned count) : text(chars, count)
    {
    }
    explicit String(char c) : text(1, c)
    {
    }
    explicit String(int value, int base = DEC) : String(long(value), base)
    {
    }
    explicit String(unsigned value, int base = DEC) : text(digits(value, base))
    {
    }
    explicit String(unsigned long value, int base = DEC) : text(digits(value, base))
    {
    }
    explicit String(unsigned long long value, int base = DEC) : text(digits(value, base))
    {
    }

    /* As on a board, a long has 32 bits where its sign is not written. */
    explicit String(long value, int base = DEC)
        : String(base == DEC ? (long long)value : (long long)unsigned(value), base)
    {
    }

    explicit String(long long value, int base = DEC)
        : text(base == DEC ? std::to_string(value) : digits((unsigned long long)value, base))
    {
    }

    explicit String(double value, int places = 2)
    {
        char chars[400];
        snprintf(chars, sizeof chars, "%.*f", places, value);
        text = chars;
    }

    unsigned length() const
    {
        return unsigned(text.size());
    }
    bool isEmpty() const
    {
        return text.empty();
    }
    const char *c_str() const
    {
        return text.c_str();
    }
    const char *begin() const
    {
        return c_str();
    }
    const char *end() const
    {
        return c_str() + length();
    }
    explicit operator bool() const
    {
        return true;
    }
    bool reserve(unsigned size)
    {
        text.reserve(size);
        return true;
    }
    void clear()
    {
        text.clear();
    }

    char charAt(unsigned index) const
    {
        return index < length() ? text[index] : '\0';
    }
    char operator[](unsigned index) const
    {
        return charAt(index);
    }
    char &operator[](unsigned index)
    {
        return index < length() ? text[index] : (spare = '\0');
    }
    void setCharAt(unsigned index, char c)
    {
        (*this)[index] = c;
    }
    void toCharArray(char *out, unsigned size, unsigned from = 0) const
    {
        snprintf(out, size, "%s", substring(from).c_str());
    }
    void getBytes(unsigned char *out, unsigned size, unsigned from = 0) const
    {
        toCharArray((char *)out, size, from);
    }

    template <class T> String &operator=(const T &value)
    {
        return *this = String(value);
    }
    template <class T> bool concat(const T &value)
    {
        text += String(value).text;
        return true;
    }
    template <class T> String &operator+=(const T &value)
    {
        concat(value);
        return *this;
    }
    template <class T> String operator+(const T &value) const
    {
        return String(*this) += value;
    }
    friend String operator+(const char *chars, const String &rest)
    {
        return String(chars) + rest;
    }
    friend String operator+(char c, const String &rest)
    {
        return String(c) + rest;
    }
    friend String operator+(int value, const String &rest)
    {
        return String(value) + rest;
    }
    friend String operator+(unsigned value, const String &rest)
    {
        return String(value) + rest;
    }
    friend String operator+(long value, const String &rest)
    {
        return String(value) + rest;
    }
    friend String operator+(unsigned long value, const String &rest)
    {
        return String(value) + rest;
    }
    friend String operator+(double value, const String &rest)
    {
        return String(value) + rest;
    }

    int compareTo(const String &other) const
    {
        return text.compare(other.text);
    }
    bool equals(const String &other) const
    {
        return text == other.text;
    }
    bool equalsIgnoreCase(const String &other) const
    {
        return strcasecmp(c_str(), other.c_str()) == 0;
    }
    friend bool operator==(const String &one, const String &other)
    {
        return one.equals(other);
    }
    friend bool operator!=(const String &one, const String &other)
    {
        return !one.equals(other);
    }
    friend bool operator<(const String &one, const String &other)
    {
        return one.text < other.text;
    }
    friend bool operator>(const String &one, const String &other)
    {
        return other < one;
    }
    bool startsWith(const String &part, unsigned from = 0) const
    {
        return substring(from, from + part.length()) == part;
    }
    bool endsWith(const String &part) const
    {
        return part.length() <= length() && startsWith(part, length() - part.length());
    }

    template <class T> int indexOf(const T &part, unsigned from = 0) const
    {
        return int(text.find(String(part).text, from));
    }
    template <class T> int lastIndexOf(const T &part, unsigned from = ~0U) const
    {
        return int(text.rfind(String(part).text, from));
    }

    String substring(unsigned from, unsigned to = ~0U) const
    {
        if (from > to)
            return substring(to, from);
        return from < length() ? text.substr(from, to - from).c_str() : "";
    }

    template <class T, class U> void replace(const T &part, const U &with)
    {
        std::string from = String(part).text, to = String(with).text;
        for (size_t at = 0; !from.empty() && (at = text.find(from, at)) != text.npos;
             at += to.size())
            text.replace(at, from.size(), to);
    }

    void remove(unsigned from, unsigned count = ~0U)
    {
        text.erase(from < length() ? from : length(), count);
    }
    void toLowerCase()
    {
        for (char &c : text)
            c = char(tolower((unsigned char)c));
    }
    void toUpperCase()
    {
        for (char &c : text)
            c = char(toupper((unsigned char)c));
    }

    void trim()
    {
        const char *spaces = " \t\n\v\f\r";
        text.erase(text.find_last_not_of(spaces) + 1).erase(0, text.find_first_not_of(spaces));
    }

    long toInt() const
    {
        return strtol(c_str(), NULL, DEC);
    }
    double toDouble() const
    {
        return strtod(c_str(), NULL);
    }
    float toFloat() const
    {
        return float(toDouble());
    }

  private:
    std::string text;
    char spare = '\0'; /* for an index past the end */

    static std::string digits(unsigned long long value, int asked_base)
    {
        unsigned base = asked_base >= 2 && asked_base <= 36 ? unsigned(asked_base) : DEC;
        std::string made;
        do
            made.insert(0, 1, "0123456789abcdefghijklmnopqrstuvwxyz"[value % base]);
        while (value /= base);
        return made;
    }
};

#endif
