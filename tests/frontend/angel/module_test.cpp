#include "tests/support/angel.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::tests {
namespace {

using Strings = std::vector<std::string>;

Strings described(const frontend::Diagnostics& errors) {
    Strings all;
    for (const frontend::Diagnostic& error : errors) {
        all.push_back(
            fmt::format("{}:{}: {}", error.position.line, error.position.column, error.message));
    }
    return all;
}

Strings errors_in(const std::string& text) {
    return described(read_text(text).errors);
}

std::string development(const std::string& steps) {
    return "development d\nvar x, y : Z; b : Bool\nspec x : [x = 1]\n" + steps + "\nend";
}

} // namespace

TEST_CASE("a faulty item is one error, at its place", "[angel]") {
    const auto [text, error] = GENERATE(table<std::string, std::string>({
        {"developmnt d end", "1:1: unknown item `developmnt`; did you mean `development`?"},
        {"var x : Z", "1:1: `var` belongs inside a development"},
        {"const n : Nat\nlemma l: n > 0", "1:11: unknown type `Nat`"},
        {"const n : Z\nconst n : N", "2:7: `n` is already declared, at line 1"},
        {"const n0, n : Z", "1:11: `n` and `n0` cannot both be declared"},
        {"const n : Z where n", "1:19: expected Bool, but `n` is Z"},
        {"const n : Z\naxiom a: n0 = 1", "2:10: unknown name `n0`: `n` is no variable"},
        {"axiom a: forall i : Z | i @ true", "1:25: expected Bool, but `i` is Z"},
        {"Tactic t(P) law strPost(P) end Tactic u(Q) tactic t(Q) end Tactic v() tactic u(1) end",
         "1:80: expected a formula here, found a term of type Z; the signature is u(Q)"},
        {"type Z", "1:6: `Z` is a built-in type"},
        {"type T const s, t : T axiom a: s < t", "1:32: "},
        {"function f(n : N) : N = f(n)", "1:10: `f` is recursive, so it needs a measure"},
        {"function f(b : Bool) : N = f(b) decreases b", "1:43: expected Z, but `b` is Bool"},
        {"function f(n : N) : N = f(n) decreases f(n)", "1:40: unknown function `f`"},
        {"function f(n : Z) : Z = n / 2\nlemma l: f(1) = 1", "1:25: expected Z, but `n / 2` is R"},
        {"function f(n, n : Z) : Z = n", "1:15: `n` is already declared"},
        {"function f(n : Z) : Z = n\nlemma l: f(1, 2) = 1", "2:10: `f` takes 1 argument, not 2"},
        {"function fac(n : Z) : Z = n\nlemma l: fact(1) = 1",
         "2:10: unknown function `fact`; did you mean `fac`?"},
        {"const a : array[2] of Z\nlemma l: a(1) = 1", "2:10: `a` is no function"},
        {"lemma l: 1 > 0 by induction on 1",
         "1:32: induction needs a lemma that begins with `forall`"},
        {"lemma l: true\nlemma l: true", "2:7: `l` is already declared, at line 1"},
        {"lemma l: 1 $ 2", "1:12: stray character `$`"},
        {"lemma l: 1 +\nlemma m: true", "1:13: expected a term, found `lemma`"},
        {"Tactic t(x, x) skip end", "1:13: `x` is already a parameter"},
        {"Tactic t(1) skip end", "1:10: a tactic's parameter is a name"},
        {"Tactic t() law strPost(1 + true) end", "1:24: "},
        {"Tactic t() tactic u() end\nTactic u() skip end", "1:19: unknown tactic `u`"},
        {"Tactic t() skip\nlemma l: true", "1:16: expected `;`, `|` or the tactic's `end`"},
        {"development d var x : Z end", "1:1: development `d` has no `spec`"},
        {"development d var x : Z spec x : [true]", "1:40: expected the `end` of development `d`"},
        {"development d const n : Z spec n : [true] end", "1:32: `n` is no variable"},
        {"development d var x : Z const n : Z where n > x spec x : [true] end",
         "1:43: `where` may not mention the variable `x`"},
        {"development d var x : Z const a : array[x] of Z spec x : [true] end",
         "1:35: a constant's type may not mention the variable `x`"},
        {"development d var x : Z let p = x0 > 0 spec x : [p, true] end",
         "1:50: the initial value `x0` may stand only in a postcondition"},
    }));
    const Strings errors = errors_in(text);
    INFO(text << "\n" << fmt::format("{}", fmt::join(errors, "\n")));
    REQUIRE(errors.size() == 1);
    CHECK_THAT(errors[0], Catch::StartsWith(error));
}

TEST_CASE("a faulty step is an error before any step is taken", "[angel]") {
    const auto [steps, error] = GENERATE(table<std::string, std::string>({
        {"step law assign(x := z)", "4:22: unknown name `z`"},
        {"step law assign(x := b)", "4:22: expected Z, but `b` is Bool"},
        {"step law assign(x, y := 1)", "4:17: this assignment has 2 variables and 1 value"},
        {"step law assign(x = 1)",
         "4:17: expected an assignment here, found a term; the signature is assign(x := E)"},
        {"step law assign(x := x0)", "4:22: the initial value `x0`"},
        {"step law iter([b])",
         "4:10: `iter` takes 2 arguments, not 1; its signature is iter([G, ...], V)"},
        {"step law iter([b], b)", "4:20: expected an integer term here"},
        {"step law alt([b, x])", "4:18: expected a formula here, found a term of type Z"},
        {"step law skipIntro(x)", "4:10: `skipIntro` takes 0 arguments, not 1"},
        {"step law varInt(k)", "4:17: expected a declaration"},
        {"step law varInt(k : Q)", "4:21: unknown type `Q`"},
        {"step law varInt(k : Bool); |var| law assign(k := 1) |]|", "4:50: expected Bool"},
        {"step law procArgsIntro(p, skip, k : Z)", "4:33: expected parameters"},
        {"step law call(q(1))", "4:15: unknown procedure `q`"},
        {"step law takeConjAsInv(b)",
         "4:10: unknown law `takeConjAsInv`; did you mean `tactic takeConjAsInv`?"},
        {"step assign(x := 1)", "4:6: unknown tactic `assign`; did you mean `law assign`?"},
        {"step tactic takeConjAsInv(x, (x := 1), x)", "4:27: expected a formula here"},
        {"step tactic takeConjAsInv(b, x, y := 1, 2, x)",
         "4:13: `takeConjAsInv` takes 3 arguments, not 5"},
        {"step tactic takeConjAsInv(b, (x := 1), xx)",
         "4:40: unknown name `xx`; did you mean `x`?"},
        {"step try(law asign(x := 1))", "4:14: unknown law `asign`"},
        {"step skip | law assign(x := true)", "4:29: expected Z"},
        {"step fail\nstep law strPost(z)", "5:18: unknown name `z`"},
        {"step mu X @ skip; Y", "4:19: unknown tactic `Y`"},
        {"step (applies to w : [p, q] do skip); law strPost(q)", "4:51: unknown name `q`"},
        {"step try(x > 0)", "4:10: expected a tactic here, found a term; the signature is try(t)"},
        {"step tactic followingAssign(3, 1)", "4:29: expected a variable here"},
        {"step applies to w : [p, g(u)] do skip", "4:25: unknown function `g`"},
        {"step at 0 skip", "4:9: expected a number from 1"},
        {"step at proc p skip", "4:14: unknown procedure `p`"},
        {"step |var| skip", "4:16: expected `|]|`"},
        {"step law varInt(k : Z\nstep law assign(k := 1)", "4:22: expected `,` or `)`"},
        {"let x = 1", "4:5: `x` is already declared"},
        {"let p = k > 0\nstep law varInt(k : Z)", "4:9: unknown name `k`"},
        {"var z : Z", "4:1: `var` comes before the `spec`"},
    }));
    const Strings errors = errors_in(development(steps));
    INFO(steps << "\n" << fmt::format("{}", fmt::join(errors, "\n")));
    REQUIRE(errors.size() == 1);
    CHECK_THAT(errors[0], Catch::StartsWith(error));
}

TEST_CASE("one run reports several errors, and keeps the items that none touches", "[angel]") {
    const auto module = read_text(
        development("step law asign(x := 1)\nstep law assign(x := ]\nstep law strPost(x)") +
        "\nlemma fine: true\naxiom broken: 1\nlemma doubtful: true");
    CHECK(module.errors.size() == 4);
    REQUIRE(module.tasks.size() == 1);
    CHECK(module.tasks[0].name == "fine");
    CHECK(errors_in("development d var x : Z spec x : [u > v] end").size() == 2);
}

TEST_CASE("a name that is out of scope at its step is an input error", "[angel]") {
    const auto errors = [](const std::string& text) { return described(verify_text(text).errors); };
    CHECK(errors(development("step law seqComp(true)\nstep law varInt(k : Z)\nstep law "
                             "skipIntro()\nstep law assign(x := k)")) ==
          Strings{"7:22: unknown name `k`; did you mean `x`?"});
    CHECK_THAT(errors("Tactic t() law assign(z := 1) end\n" + development("step tactic t()")).at(0),
               Catch::StartsWith("1:23: unknown name `z`") &&
                   Catch::EndsWith("(as applied at line 5)"));
    CHECK_THAT(errors("Tactic t() applies to w : [pre, post] do law strPost(pre & psot) end\n" +
                      development("step tactic t()"))
                   .at(0),
               Catch::StartsWith("1:60: unknown name `psot`; did you mean `post`?"));
    CHECK(errors(development("step tactic followingAssign(x, true)")) ==
          Strings{"4:32: expected Z, but `true` is Bool"});
    CHECK(errors("Tactic t() law assign(z := 1) end\n" +
                 development("step tactic t() | law assign(x := 1)"))
              .empty());
}

TEST_CASE("imports are read once, each in a scope of its own", "[angel]") {
    const TempFolder folder;
    const auto read = [&](const std::string& text) {
        return read_text(text, folder.write("main.angel", text));
    };
    folder.write("lib/base.angel",
                 "const n : N\nlemma small: n >= 0\nTactic done() law skipIntro() end");
    folder.write(
        "lib/left.angel",
        "import \"base.angel\"\nfunction f(k : Z) : Z = k + n\ndevelopment unlisted spec skip end");
    folder.write("right.angel", "import \"./lib/../lib/base.angel\"");
    const auto diamond = read("import \"lib/left.angel\" import “right.angel”\ndevelopment d spec "
                              ": [f(0) = n] step tactic done() end");
    CHECK(described(diamond.errors).empty());
    CHECK(diamond.imports.size() == 3);
    REQUIRE(diamond.tasks.size() == 2);
    CHECK(diamond.tasks[0].imported_from == folder.path("lib/base.angel"));

    folder.write("needy.angel", "lemma l: m > 0");
    const auto needy = read("const m : Z\nimport \"needy.angel\"\nlemma later: true");
    CHECK(needy.errors.at(0).file == folder.path("needy.angel"));
    CHECK(needy.tasks.empty());

    folder.write("loop.angel", "\nimport \"main.angel\"");
    CHECK_THAT(described(read("import \"loop.angel\"").errors).at(0),
               Catch::StartsWith("2:8: the imports form a cycle"));
    CHECK_THAT(described(read("import \"absent.angel\"").errors).at(0),
               Catch::StartsWith("1:8: cannot import"));
    CHECK_THAT(described(read("const n : Z\nimport \"right.angel\"").errors).at(0),
               Catch::Contains("`n` is already declared"));
}

TEST_CASE("an imported lemma is proved, not trusted", "[angel]") {
    const TempFolder folder;
    folder.write("wrong.angel", "lemma wrong: forall k : Z @ k * k > 0");
    const report::Report report =
        verify_file(folder.write("main.angel", "import \"wrong.angel\" development d var x, y : Z "
                                               "spec y : [y > 0] step law assign(y := x * x) end"));
    CHECK(item_named(report, "wrong").status == report::Status::Refuted);
    CHECK(item_named(report, "d").status == report::Status::Refuted);
}

TEST_CASE("contradictory assumptions verify, with a warning", "[angel]") {
    const auto [before, warning] = GENERATE(table<std::string, std::string>({
        {"development d var x : Z spec x : [x > 0 & x < 0, false]",
         "the precondition is contradictory"},
        {"development d const n : N where n < 0 var x : Z spec x : [false]", "`where`"},
        {"axiom a: 1 = 2 development d var x : Z spec x : [false]", "axioms"},
    }));
    const report::Report report = verify_text(before + " step law skipIntro() end");
    CHECK(item_named(report, "d").status == report::Status::Verified);
    REQUIRE(item_named(report, "d").warnings.size() == 1);
    CHECK_THAT(item_named(report, "d").warnings[0], Catch::Contains(warning));
}

} // namespace uriel::tests
