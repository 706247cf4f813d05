#include "frontend/source/encoding.hpp"
#include "frontend/source/source_file.hpp"
#include "report/text/diagnostics.hpp"
#include "tests/support/temp_folder.hpp"

#include <filesystem>
#include <random>

#include <catch2/catch.hpp>
#include <sys/stat.h>

namespace uriel::frontend {
namespace {

using namespace std::string_literals;

std::string text_of(std::string_view bytes) {
    return SourceFile("a.angel", bytes).text();
}

template <typename Unit>
std::string serialised(std::basic_string_view<Unit> units, bool big_endian) {
    std::string bytes;
    for (const Unit unit : units) {
        for (std::size_t i = 0; i < sizeof unit; ++i) {
            bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof unit - 1 - i : i)));
        }
    }
    return bytes;
}

std::string refusal_of(const std::string& path) {
    Diagnostics errors;
    CHECK(read_source(path, errors) == nullptr);
    REQUIRE(errors.size() == 1);
    return errors[0].message;
}

TEST_CASE("Every Unicode encoding gives the same text", "[source]") {
    const bool big_endian = GENERATE(false, true);
    const std::string expected = "lemma a: ∀ 𝑥\n";
    CHECK(text_of("\xEF\xBB\xBF" + expected) == expected);
    CHECK(text_of(serialised<char16_t>(u"\uFEFFlemma a: ∀ 𝑥\r\n", big_endian)) == expected);
    CHECK(text_of(serialised<char16_t>(u"lemma a: ∀ 𝑥\n", big_endian)) == expected);
    CHECK(text_of(serialised<char32_t>(U"\uFEFFlemma a: ∀ 𝑥\n", big_endian)) == expected);
}

TEST_CASE("Bytes that are not UTF-8 are Windows-1252", "[source]") {
    CHECK(text_of("caf\xE9 \xAC p \x95 q \xD7 \x80") == "café ¬ p • q × €");
    CHECK(text_of("∀ caf\xE9") == "∀ café");
    CHECK(text_of("\xC0\xAF") == "À¯"); // an overlong `/`
}

TEST_CASE("Every kind of line end is one line end", "[source]") {
    CHECK(text_of("a\r\nb\rc\n\r\nd\r\r\ne\r\rf\x1A") == "a\nb\nc\n\nd\ne\n\nf");
}

TEST_CASE("Typographic punctuation becomes plain, except in strings", "[source]") {
    CHECK(text_of("a\u00A0−\u202Fb – head’ “c”") == "a - b - head' \"c\"");
    CHECK(text_of("<a tag=\"“b” −1\"/>") == "<a tag=\"“b” -1\"/>");
    CHECK(text_of("<STRING_Literal value=\"a–b\"/> –") == "<STRING_Literal value=\"a–b\"/> -");
}

TEST_CASE("Columns count characters", "[source]") {
    const SourceFile source("a.angel", "\xEF\xBB\xBFé\r\n\t∀\u00A0x − y");
    const Position position = source.position(source.text().find('y'));
    CHECK(position.line == 2);
    CHECK(position.column == 8);
    CHECK(source.line(3).empty());
    CHECK(report::to_text(Diagnostic::at(source, position, "no")) ==
          "a.angel:2:8: error: no\n\t∀ x - y\n\t      ^\n");
}

TEST_CASE("The caret stays in sight on a long line", "[source]") {
    const SourceFile source("a.angel", std::string(5000, 'a') + "!" + std::string(5000, 'b'));
    const std::string text = report::to_text(Diagnostic::at(source, source.position(5000), "no"));
    const std::size_t line = text.find('\n');
    CHECK(text.size() < 400);
    CHECK(text.find('!') - line == text.find('^') - text.find('\n', line + 1));
}

TEST_CASE("Any bytes decode to valid UTF-8", "[source]") {
    std::mt19937 random(1);
    for (int round = 0; round < 2000; ++round) {
        std::string bytes = round % 3 == 0 ? "\xFF\xFE" : "";
        for (auto left = random() % 12; left > 0; --left) {
            bytes += static_cast<char>(random());
        }
        const std::string text = text_of(bytes);
        REQUIRE(as_utf8(text) == text);
        REQUIRE(text.find('\r') == std::string::npos);
    }
}

TEST_CASE("What is no text file is refused with its cause", "[source]") {
    const tests::TempFolder folder;
    CHECK_THAT(refusal_of(folder.path("missing")), Catch::Contains("No such file"));
    CHECK_THAT(refusal_of(folder.path()), Catch::Contains("folder"));
    CHECK_THAT(refusal_of(folder.write("binary", "\177ELF\2\1\1\0\0\0\0\0"s)),
               Catch::Contains("binary"));
    mkfifo(folder.path("pipe").c_str(), 0600);
    CHECK_THAT(refusal_of(folder.path("pipe")), Catch::Contains("not a regular file"));
    std::filesystem::resize_file(folder.write("large", ""), max_file_bytes + 1);
    CHECK_THAT(refusal_of(folder.path("large")), Catch::Contains("the limit is 64 MiB"));
}

} // namespace
} // namespace uriel::frontend
