#include "ide/format/format.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"

#include <filesystem>
#include <regex>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using Catch::Contains;
using ide::format::Spelling;

std::string formatted(const std::string& text, Spelling spelling = Spelling::AsWritten) {
    return ide::format::formatted("input.angel", text, spelling);
}

std::string replaced(const std::string& text, const char* pattern, const char* by) {
    return std::regex_replace(text, std::regex(pattern), by);
}

TEST_CASE("Every construct gets its layout back", "[format]") {
    const std::string tidy = read_file(source_path("tests/ide/layouts/language.angel"));
    CHECK(formatted(tidy) == tidy);
    // A tactic's documentation is free text, and stays as it is.
    CHECK(formatted(replaced(tidy, "\n +(?! |pre  )", "\n")) == tidy);
    CHECK(formatted(replaced(tidy, "\n(?!    pre  )", "\n\t")) == tidy);
}

TEST_CASE("Spaces are set, and each clause gets a line", "[format]") {
    CHECK(formatted("\n\nconst n:N\n\n\n\ndevelopment d var x,y:Z spec x:[ x=-y+n*( 1- -2 ) ] "
                    "step  a :law assign (x:=-y+3*n) end lemma l :n>=0") ==
          "const n : N\n\ndevelopment d\n  var x, y : Z\n  spec x : [x = -y + n * (1 - -2)]\n"
          "  step a: law assign(x := -y + 3 * n)\nend\nlemma l: n >= 0\n");
    CHECK(formatted("").empty());
    CHECK(formatted("  -- only “this”  ") == "-- only “this”\n");
}

TEST_CASE("Spaces that mean something stay", "[format]") {
    for (const std::string text :
         {"let a = - -1\n", "let a = [ ]\n", "Tactic t(l) tactic u(tail (l), tail(l)) end\n",
          "const u : Z\nlemma l: 0 < 2 * u--1\n", "const u : Z\nlemma l: 0 <= 2^u < 9\n"}) {
        CHECK(formatted(text) == text);
    }
    CHECK(formatted("const u, v : Z\nlemma l: u>0^v>0\n") ==
          "const u, v : Z\nlemma l: u > 0 ^ v > 0\n");
}

TEST_CASE("Keywords that are used as names begin nothing", "[format]") {
    for (const char* name : {"data/old_names", "language/keywords"}) {
        const std::string text = read_file(source_path("tests/cases/") + name + ".angel");
        CHECK(formatted(replaced(text, "\n +", "\n")) == text);
        CHECK(formatted(formatted(text, Spelling::Math), Spelling::Ascii) ==
              formatted(text, Spelling::Ascii));
    }
}

TEST_CASE("Operators are respelt, but no name, string or comment", "[format]") {
    const std::string ascii =
        "const N, in : Z -- <= & not\n"
        "lemma l: forall s : set of N | not N in s @ in * 2 not in s union {} or \"=>\" /= []\n"
        "triple t\n  var x : Z\n  code [[ var y : Z @ if x <= 0 -> y := 1 [] true -> skip fi ]]\n"
        "  post true\nend\n";
    const std::string math =
        "const N, in : ℤ -- <= & not\n"
        "lemma l: ∀ s : set of ℕ | ¬N ∈ s • in × 2 ∉ s ∪ {} ∨ \"=>\" ≠ []\n"
        "triple t\n  var x : ℤ\n  code ⟦ var y : ℤ • if x ≤ 0 → y ≔ 1 □ true → skip fi ⟧\n"
        "  post true\nend\n";
    CHECK(formatted(ascii, Spelling::Math) == math);
    CHECK(formatted(math, Spelling::Ascii) == ascii);
    CHECK(formatted(math) == math);
    CHECK(formatted("let a = ⟨∑ i : 0 ≤ i && i < x₀ : i²⟩ − #⟨1, 2⟩ == #⟨⟩ + #∅\n",
                    Spelling::Ascii) ==
          "let a = (sum i : 0 <= i & i < x0 : i^2) - #[1, 2] = #[] + #{}\n");
}

TEST_CASE("A result that would mean something else is refused", "[format]") {
    const auto refusal = [](const std::string& before, const std::string& after) -> std::string {
        try {
            ide::format::require_same_meaning("input.angel", before, after);
            return "";
        } catch (const ide::format::CannotFormat& fault) {
            return fault.what();
        }
    };
    CHECK(refusal("let a = 1≤2 -- c", "let a = 1 <= 2\n-- c\n").empty());
    CHECK_THAT(refusal("let a = 1 - -1", "let a = 1 --1"), Contains("read otherwise"));
    CHECK_THAT(refusal("let a = 1 -- c", "let a = 1"), Contains("read otherwise"));
    CHECK_THAT(refusal("let a = 1 -- c", "let a = 1 -- d"), Contains("read otherwise"));
    CHECK_THAT(refusal("let a = 1", "let a = 1 + 1"), Contains("read otherwise"));
    CHECK_THAT(refusal("let a = \"b\"", "let a = b"), Contains("read otherwise"));
    CHECK_THAT(refusal("const end : Z lemma l: 0 < end", "const end : Z lemma l: 0 <\nend"),
               Contains("have an error"));
    CHECK_THAT(refusal("const u : Z lemma l: 0 < u--1", "const u : Z lemma l: 0 < u -- 1"),
               Contains("read otherwise"));
    CHECK_THAT(refusal("const u, v : Z lemma l: u>0^v>0", "const u, v : Z lemma l: u > 0^v > 0"),
               Contains("lose a warning"));
}

TEST_CASE("The examples are formatted, and come back from their mathematical spelling",
          "[format]") {
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(source_path("examples"))) {
        if (entry.path().extension() == ".angel") {
            INFO(entry.path().string());
            const auto in = [&](const std::string& text, Spelling spelling) {
                return ide::format::formatted(entry.path(), text, spelling);
            };
            const std::string text = read_file(entry.path());
            const std::string math = in(text, Spelling::Math);
            CHECK(in(text, Spelling::AsWritten) == text);
            CHECK(in(math, Spelling::Math) == math);
            CHECK(in(math, Spelling::Ascii) == in(text, Spelling::Ascii));
        }
    }
}

TEST_CASE("uriel fmt writes what it can, and leaves the rest alone", "[format]") {
    const TempFolder folder;
    const std::string rough = folder.write("rough.angel", "const n:N\r\nlemma l:n>=0\r\n");
    const std::string broken = folder.write("sub/broken.angel", "const n:N\nlemma l: (n>=0\n");
    const std::string other = folder.write("other.pmm", "x");
    const auto fmt = [&](std::vector<std::string> words, const std::string& input = "") {
        words.insert(words.begin(), "fmt");
        return run_uriel(words, {.folder = folder.path(), .input = input});
    };

    const Finished checked = fmt({"--check", "rough.angel"});
    CHECK(checked.status == 1);
    CHECK(checked.out == "rough.angel:1: not formatted\n");
    CHECK(read_file(rough) == "const n:N\r\nlemma l:n>=0\r\n");

    const Finished all = fmt({"."});
    CHECK(all.status == 2);
    CHECK_THAT(all.err, Contains("broken.angel:2:10: error: this `(` has no `)`"));
    CHECK(read_file(rough) == "const n : N\r\nlemma l: n >= 0\r\n");
    CHECK(read_file(broken) == "const n:N\nlemma l: (n>=0\n");
    CHECK(read_file(other) == "x");
    CHECK(fmt({"--check", "rough.angel"}).status == 0);
    CHECK(fmt({"--check", "--math", "rough.angel"}).status == 1);

    CHECK(fmt({"--math", "-"}, "lemma l:1<=2").out == "lemma l: 1 ≤ 2\n");
    CHECK_THAT(fmt({"-"}, "lemma l: 1 $ 2").err, Contains("stray character"));
    CHECK(fmt({"other.pmm"}).status == 2);
    CHECK(fmt({"missing.angel"}).status == 2);
    CHECK(fmt({"--math", "--ascii", "rough.angel"}).status == 2);
}

} // namespace
} // namespace uriel::tests
