#include "tests/support/paths.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>
#include <fmt/core.h>

namespace uriel::tests {
namespace {

using Catch::Contains;

std::string replaced(std::string text, std::string_view old, std::string_view twin) {
    for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += twin.size()) {
        text.replace(at, old.size(), twin);
    }
    return text;
}

std::string repeated(std::string_view text, int times) {
    return replaced(std::string(times, '#'), "#", text);
}

/// Of ASCII text.
std::string utf16(const std::string& text, bool big_endian) {
    std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
    for (const char letter : text) {
        bytes += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
    }
    return bytes;
}

std::vector<std::pair<std::string, std::string>> ways_to_save(const std::string& text) {
    return {{"a byte-order mark", "\xEF\xBB\xBF" + text},
            {"UTF-16LE", utf16(replaced(text, "\n", "\r\n"), false)},
            {"UTF-16BE", utf16(text, true)},
            {"Windows-1252", replaced(replaced(text, "cafe", "caf\xE9"), " ", "\xA0")},
            {"CR", replaced(text, "\n", "\r")},
            {"tabs", replaced(text, " ", "\t")},
            {"no-break spaces", replaced(text, " ", "\u00A0")},
            {"the minus sign", replaced(text, "-", "−")},
            {"curly quotes", replaced(replaced(text, "\"", "”"), "'", "’")},
            {"no last line end", text.substr(0, text.size() - 1)}};
}

/// Each item's status and line, and each error's place.
std::string outline(const report::Report& report) {
    std::string text;
    for (const report::ItemResult& item : report.items) {
        text += fmt::format("{} at {}; ", to_string(item.status), item.line);
    }
    for (const frontend::Diagnostic& error : report.errors) {
        text += fmt::format("error at {}:{}; ", error.position.line, error.position.column);
    }
    return text;
}

const std::string proof_obligations = R"(<?xml version="1.0" encoding="UTF-8"?>
<!-- cafe -->
<Proof_Obligations version="1.0">
<Proof_Obligation><Tag>Operation</Tag><Simple_Goal><Tag>Goal</Tag><Goal>
  <Exp_Comparison op="&lt;i">
    <Integer_Literal value="-1" typref="0"/> <Integer_Literal value="0" typref="0"/>
  </Exp_Comparison>
</Goal></Simple_Goal></Proof_Obligation>
<TypeInfos><Type id="0"><Id value="INTEGER"/></Type></TypeInfos>
</Proof_Obligations>
)";

TEST_CASE("A file gives the same verdicts and columns however it is saved", "[inputs]") {
    const auto [name, text, expected] = GENERATE(table<std::string, std::string, std::string>({
        {"A.ANGEL", "-- cafe\nlemma a: forall x : Z @ x - 1 < x\n\nlemma b: -1 > 0\n",
         "verified at 2; refuted at 4; "},
        {"a.angel", "-- cafe\n\n  lemma a: 2 - 1 = unknown\n", "error at 3:20; "},
        {"A.PMM", "/* cafe */\nTHEORY t IS\n  a - 1 < a;\n  a < a - 1\nEND\n",
         "verified at 3; refuted at 4; "},
        {"A.POG", proof_obligations, "verified at 4; "},
    }));
    CHECK(outline(verify_text(text, name)) == expected);
    for (const auto& [way, bytes] : ways_to_save(text)) {
        INFO(name << " with " << way);
        CHECK(outline(verify_text(bytes, name)) == expected);
    }
}

TEST_CASE("UTF-16 needs no mark, though little of it is ASCII", "[inputs]") {
    const std::string text = utf16("-- #\nlemma a: 2 > 1\n", false).substr(2);
    CHECK(outline(verify_text(replaced(text, std::string("#\0", 2), repeated("\x36\x04", 60)))) ==
          "verified at 2; ");
}

TEST_CASE("A long dash starts a comment only where it cannot be a minus", "[inputs]") {
    CHECK(outline(verify_text("— heading\nlemma a: 2 > 1 — plainly true\n")) == "verified at 2; ");
    CHECK(outline(verify_text("lemma a: forall x, y : N @ 0 <= x\n— y\n"))
              .ends_with("error at 2:1; "));
    for (const std::string rest : {"1", "x", "x div x", "first x"}) {
        const report::Report report = verify_text("lemma a: forall x : Z @ x = x — " + rest);
        CHECK(outline(report).ends_with("error at 1:31; "));
        CHECK(outline(report).find("verified") == std::string::npos);
    }
}

std::string doubling_lets() {
    std::string text = "development d var x : Z let t0 = x + 1\n";
    for (int level = 1; level <= 200; ++level) {
        text += fmt::format("let t{0} = t{1} + t{1}\n", level, level - 1);
    }
    return text + "spec x : [t200 > 0] step law assign(x := 1) end\n";
}

TEST_CASE("Input past a limit is refused, within 4 GiB", "[inputs][address-space]") {
    const std::string development = "development d var x : Z spec x : [x = 1] step ";
    const auto [name, text, status, cause] =
        GENERATE_COPY(table<std::string, std::string, int, std::string>({
            {"brackets.angel",
             "lemma l: " + repeated("(", 100'000) + "true" + repeated(")", 100'000), 2, "nested"},
            {"negations.angel", "lemma l: " + repeated("not ", 100'000) + "true", 2, "nested"},
            {"sum.angel", "lemma l: 0 < 1" + repeated(" + 1", 100'000), 2, "in a row"},
            {"doubling.angel", doubling_lets(), 2, "more than 20000000 symbols"},
            {"tower.angel", "lemma l: 9 ^ 9 ^ 9 ^ 9 mod 7 = 1", 1, "unproved"},
            {"endless.angel", development + "mu X @ skip; X end", 1, "does not end"},
            {"brackets.pmm",
             "THEORY t IS " + repeated("(", 100'000) + "a = a" + repeated(")", 100'000) + " END", 2,
             "nested"},
            {"negations.pog",
             replaced(replaced(proof_obligations, "<Goal>\n",
                               "<Goal>" + repeated("<Unary_Pred op=\"not\">", 100'000)),
                      "</Goal>", repeated("</Unary_Pred>", 100'000) + "</Goal>"),
             2, "nested"},
        }));
    INFO(name);
    const TempFolder folder;
    const Finished finished =
        run({"sh", "-c", "ulimit -v 4194304; exec \"$0\" verify \"$1\" --jobs 64 --timeout 1",
             build_path("uriel"), folder.write(name, text)});
    CHECK(finished.status == status);
    CHECK_THAT((finished.err + finished.out).substr(0, 2000), Contains(cause));
}

} // namespace
} // namespace uriel::tests
