#include "frontend/source/encoding.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

namespace uriel::frontend {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement = 0xFFFD;

/// The characters of the bytes 0x80 to 0x9F; the other bytes are their own code points.
constexpr std::array<char32_t, 32> windows_1252 = {
    0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};

struct Character {
    char32_t code;
    std::size_t bytes;
};

struct WideEncoding {
    std::size_t unit_bytes;
    bool big_endian;
};

char32_t byte_at(std::string_view bytes, std::size_t offset) {
    return static_cast<unsigned char>(bytes[offset]);
}

bool is_scalar(char32_t code) {
    return code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

void append(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const unsigned trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>((0xFF80U >> trailing) | (code >> (6 * trailing)));
    for (unsigned left = trailing; left-- > 0;) {
        text += static_cast<char>(0x80U | ((code >> (6 * left)) & 0x3FU));
    }
}

std::optional<Character> utf8_character(std::string_view bytes) {
    const char32_t lead = byte_at(bytes, 0);
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) {
        return std::nullopt;
    }
    char32_t code = lead & (0x7FU >> length);
    for (std::size_t i = 1; i < length; ++i) {
        if (!is_continuation(bytes[i])) {
            return std::nullopt;
        }
        code = (code << 6U) | (byte_at(bytes, i) & 0x3FU);
    }
    const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    if (overlong || !is_scalar(code)) {
        return std::nullopt;
    }
    return Character{code, length};
}

Character first_character(std::string_view bytes) {
    const char32_t lead = byte_at(bytes, 0);
    if (lead < 0x80) {
        return {lead, 1};
    }
    return utf8_character(bytes).value_or(
        Character{lead < 0xA0 ? windows_1252[lead - 0x80] : lead, 1});
}

bool is_ascii(std::string_view bytes) {
    return std::all_of(bytes.begin(), bytes.end(), [](char byte) { return (byte & 0x80) == 0; });
}

std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
        return WideEncoding{4, bytes[0] == 0};
    }
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return WideEncoding{2, bytes[0] == '\xFE'};
    }
    // With no mark, its ASCII characters give it away: their zeros all fall on one side.
    const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 2048);
    std::array<std::size_t, 2> zeros = {0, 0};
    for (std::size_t i = 0; i < 2 * units; ++i) {
        zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
    }
    const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
    if (2 * more > units || (20 * more > units && more >= 8 && more > 5 * fewer)) {
        return WideEncoding{2, zeros[0] > zeros[1]};
    }
    return std::nullopt;
}

std::string from_wide(std::string_view bytes, WideEncoding encoding) {
    const std::size_t width = encoding.unit_bytes;
    const auto unit = [&](std::size_t offset) {
        char32_t code = 0;
        for (std::size_t i = 0; i < width; ++i) {
            code =
                (code << 8U) | byte_at(bytes, offset + (encoding.big_endian ? i : width - 1 - i));
        }
        return code;
    };
    std::string text;
    for (std::size_t offset = 0; offset + width <= bytes.size(); offset += width) {
        char32_t code = unit(offset);
        if (width == 2 && (code & 0xFC00U) == 0xD800 && offset + 4 <= bytes.size() &&
            (unit(offset + 2) & 0xFC00U) == 0xDC00) {
            offset += 2;
            code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(offset) & 0x3FFU);
        }
        append(text, is_scalar(code) ? code : replacement);
    }
    if (bytes.size() % width != 0) {
        append(text, replacement);
    }
    return text;
}

void unify_line_ends(std::string& text) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos) {
        return;
    }
    for (std::size_t i = kept; i < text.size(); ++i) {
        const std::string_view rest = std::string_view(text).substr(i);
        // CR CR LF is what a second conversion to CRLF leaves.
        if (!rest.starts_with("\r\n") && !rest.starts_with("\r\r\n")) {
            text[kept++] = text[i] == '\r' ? '\n' : text[i];
        }
    }
    text.resize(kept);
}

char32_t plain_twin(char32_t code) {
    if (code >= 0x2000 && code <= 0x200B) {
        return ' ';
    }
    switch (code) {
    case 0x00A0:
    case 0x202F:
    case 0x205F:
    case 0x2060:
    case 0x3000:
    case 0xFEFF: return ' ';
    case 0x0085:
    case 0x2028:
    case 0x2029: return '\n';
    case 0x2010:
    case 0x2011:
    case 0x2012:
    case 0x2013:
    case 0x2212: return '-';
    case 0x2018:
    case 0x2019:
    case 0x2032: return '\'';
    case 0x201C:
    case 0x201D:
    case 0x201E: return '"';
    default: return code;
    }
}

} // namespace

std::string as_utf8(std::string_view bytes) {
    if (is_ascii(bytes)) {
        return std::string(bytes);
    }
    std::string text;
    text.reserve(bytes.size());
    while (!bytes.empty()) {
        const Character next = first_character(bytes);
        append(text, next.code);
        bytes.remove_prefix(next.bytes);
    }
    return text;
}

std::string decode(std::string_view bytes) {
    const auto wide = wide_encoding(bytes);
    std::string text = wide ? from_wide(bytes, *wide) : as_utf8(bytes);
    while (text.starts_with("\xEF\xBB\xBF")) {
        text.erase(0, 3);
    }
    if (text.ends_with('\x1A')) { // the end-of-file mark of DOS
        text.pop_back();
    }
    unify_line_ends(text);
    return text;
}

std::string plain_punctuation(std::string text) {
    if (is_ascii(text)) {
        return text;
    }
    std::string plain;
    plain.reserve(text.size());
    bool quoted = false;
    bool verbatim = false; // in a string of B, where each character is data
    for (std::string_view rest = text; !rest.empty();) {
        const Character next = first_character(rest);
        rest.remove_prefix(next.bytes);
        if (next.code == '"' || next.code == '\n') {
            quoted = next.code == '"' && !quoted;
            verbatim = quoted && plain.ends_with("STRING_Literal value=");
        }
        const char32_t twin = plain_twin(next.code);
        append(plain, verbatim || (quoted && (twin == '"' || twin == '\'')) ? next.code : twin);
    }
    return plain;
}

bool is_binary(std::string_view text) {
    const auto controls = std::count_if(text.begin(), text.end(), [](char byte) {
        return (byte >= 0 && byte < '\t') || (byte > '\r' && byte < ' ');
    });
    return text.find('\0') != std::string_view::npos ||
           (controls > 2 && static_cast<std::size_t>(controls) * 50 > text.size());
}

} // namespace uriel::frontend
