#include "report/latex/latex.hpp"
#include "report/latex/typeset.hpp"
#include "tests/support/process.hpp"

#include <filesystem>
#include <sstream>

#include <catch2/catch.hpp>

namespace uriel::report {
namespace {

using Catch::Contains;

std::string latex_of(const Report& report) {
    std::ostringstream out;
    write_latex(out, report);
    return out.str();
}

/// Returns what `pdflatex` printed.
std::string compile(const std::string& document) {
    const tests::TempFolder folder;
    folder.write("report.tex", document);
    const tests::Finished run = tests::run({"pdflatex", "-interaction=nonstopmode",
                                            "-halt-on-error", "-no-shell-escape", "report.tex"},
                                           {.folder = folder.path()});
    INFO(run.out);
    REQUIRE(run.status == 0);
    REQUIRE(std::filesystem::exists(folder.path("report.pdf")));
    CHECK_THAT(tests::read_file(folder.path("report.log")), !Contains("Missing character"));
    return run.out;
}

/// An item that has the text wherever a user's text can stand.
ItemResult item_saying(const std::string& text, const std::string& extension) {
    ItemResult item{"i", text + extension, text, text, 1, Status::Refuted, text, text, {text}};
    item.steps = {{"s", text, 1, text, Status::Refuted, {text}, "", {}, text, text, text},
                  {"t", text, 2, text, Status::Failed, {text}, "s"}};
    item.obligations = {{"o",
                         "s",
                         text,
                         text,
                         text,
                         Outcome::Refuted,
                         text,
                         false,
                         0,
                         text + text,
                         {{text, text}},
                         {text}}};
    item.facts = {{"f", text, text, text}};
    return item;
}

TEST_CASE("formulas are set in mathematical notation", "[latex]") {
    CHECK(latex::mathematics("x0 <= n ^ 2 & not done") ==
          R"($ x_{0} \leq n ^{2} \land\allowbreak \lnot \name{done} $)");
    CHECK(latex::mathematics("∀ i : ℕ • N ≠ a[b[i]]") ==
          R"($ \forall i : \mathbb{N} \mathrel{\bullet} N \neq a [ b [ i ] ] $)");
}

TEST_CASE("derivations are set as a textbook sets them, and compile", "[latex]") {
    const tests::TempFolder folder;
    const std::string file = folder.write("a_b & c.angel", R"(
        function double(n : N) : N = if n = 0 then 0 else double(n - 1) + 2 decreases n
        development all_forms
          const a : array[2] of N
          var x, y : Z
          spec x, y : [a[0] > 0, x = sum{i : N | i < 2 @ a[i]} & y = 2 ^ double(1)]
          step law varInt(t : Z) -- 100% {
          step law seqComp(x = a[0] + a[1]); (skip |;| skip)
          step at 2 law alt([x > 0, x <= 0]); |if| skip |[]| skip |fi|
          step wrong: law assign(x := a[0])
          step law iter([true], t) | fail
          step law removeCon(t)
        end)");
    const tests::Finished run = tests::run_uriel({"verify", file, "--format", "latex"});
    CHECK(run.status == 1);
    CHECK_THAT(run.out, Contains(R"(\tagged{(1)})") && Contains(R"(\refines{(1)})"));
    CHECK_THAT(run.out, Contains("Counterexample") && Contains(R"(\textbf{failed})"));
    compile(run.out);
}

TEST_CASE("whatever users write, LaTeX only prints it", "[latex]") {
    std::string every_byte;
    std::string every_latin_letter;
    for (int byte = 0; byte < 256; ++byte) {
        every_byte += static_cast<char>(byte);
        every_latin_letter += {'\xC3', static_cast<char>(0x80 + byte % 64)};
    }
    Report report;
    for (const std::string& text :
         {std::string(R"(}\typeout{OBEYED}{ $ ^^5ctypeout{OBEYED} # & _ ~ %)"), every_byte,
          every_latin_letter, std::string("größe_α 数 🙂 x' ⊑ \"text"), std::string(),
          std::string("x ^ 2 ^ y1 ^ (^ 3 ^ 4) ^ 5 ^ ^ a1 ^ b'"), std::string("a\n\n\nb"),
          std::string(300'000, 'x')}) {
        report.items.push_back(item_saying(text, ".angel"));
        report.items.push_back(item_saying(text, ".pog"));
        report.errors.push_back({text, {}, text, text});
        report.notices.push_back(text);
    }
    CHECK_THAT(compile(latex_of(report)), !Contains("\nOBEYED"));
}

} // namespace
} // namespace uriel::report
