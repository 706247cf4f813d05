// Text as people type it: other spellings, likely misreadings, and items that are cut short.
#include "engine/laws/law.hpp"
#include "frontend/load.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::tests {
namespace {

using Strings = std::vector<std::string>;
using Catch::Contains;

const std::string declarations = "const n, m : N const a : array[n] of Z const p, q : Bool\n"
                                 "function f(k : Z) : Z = k\n";

std::string first_error(const std::string& text) {
    const auto module = read_text(text);
    return module.errors.empty() ? "" : module.errors[0].message;
}

Strings task_names(const frontend::Loaded& file) {
    Strings names;
    for (const engine::Task& task : file.tasks) {
        names.push_back(task.name);
    }
    return names;
}

/// Those of the file's last task.
std::string warnings_of(const frontend::Loaded& file) {
    INFO((file.errors.empty() ? "" : file.errors[0].message));
    REQUIRE(file.errors.empty());
    obligations::Prover prover;
    return fmt::format("{}", fmt::join(file.tasks.back().derive(prover).warnings, "\n"));
}

std::string triple(const std::string& code, const std::string& post = "true") {
    return declarations + "triple t var u, v : Z\ncode " + code + "\npost " + post + "\nend";
}

std::string development(const std::string& steps) {
    return declarations + "development d var x, y : Z; b : Bool spec x : [x = 1]\n" + steps +
           "\nend";
}

} // namespace

TEST_CASE("other spellings give the same term", "[angel]") {
    const Vocabulary words("x, y, res : Z; val : Bool", declarations);
    const auto [written, meant] = GENERATE(table<std::string, std::string>({
        {"x == y && p || q", "x = y & p or q"},
        {"p ==> q ==> p <==> q", "p => q => p <=> q"},
        {"p ≡ q ≡ p ∧ q", "p <=> q <=> p & q"},
        {"!p == q && !!q", "(not p) = q & not not q"},
        {"!(x < y) || x != y", "not x < y or x /= y"},
        {"p||val||q", "p or val or q"},
        {"x =< y // a comment", "x <= y"},
        {"forall i : nat; r : real; b : bool; k : int @ b",
         "forall i : N; r : R; b : Bool; k : Z @ b"},
        {"(∀ i, j : i < j : a[i] ≤ a[j])", "forall i, j : Z | i < j @ a[i] <= a[j]"},
        {"⟨∃ i :: i = x⟩ & p", "(exists i : Z @ i = x) & p"},
        {"(forall i : p : q)", "forall i : Z | p @ q"},
        {"(∀ r : R : r > 0 : r ≠ 0)", "forall r : R | r > 0 @ r /= 0"},
        {"(forall i : nat :: i > x)", "forall i : N @ i > x"},
        {"(∀ r : R @ r > 0)", "forall r : R @ r > 0"},
        {"(∀ i : ⟨∃ j :: j < i⟩ : p)", "forall i : Z | (exists j : Z @ j < i) @ p"},
        {"(∀ i : bag{i, 1} = bag{x, y} : p)", "forall i : Z | bag{i, 1} = bag{x, y} @ p"},
        {"(# i : 0 ≤ i < n : a[i] > 0)", "#{i : Z | 0 <= i < n & a[i] > 0}"},
        {"⟨# i :: 0 < i & i < n⟩", "#{i : Z | 0 < i & i < n}"},
        {"f(∑ i : 0 ≤ i < n : i)", "f(sum{i : Z | 0 <= i < n @ i})"},
    }));
    INFO(written);
    CHECK((words.term(written) == words.term(meant)));
}

TEST_CASE("each fold has its Eindhoven form, in both brackets", "[angel]") {
    const Vocabulary words("x : Z", declarations);
    const auto [signs, fold] = GENERATE(table<Strings, std::string>({
        {Strings{"sum", "∑", "Σ", "+"}, "sum"},
        {Strings{"product", "∏", "Π", "*", "×"}, "product"},
        {Strings{"max", "MAX", "↑", "⊔"}, "max"},
        {Strings{"min", "MIN", "↓", "⊓"}, "min"},
        {Strings{"bag"}, "bag"},
    }));
    const logic::Term meant = words.term(fold + "{i : Z | 0 <= i < n @ a[i]}");
    for (const std::string& sign : signs) {
        INFO(sign);
        CHECK((words.term("(" + sign + " i : 0 ≤ i < n : a[i])") == meant));
        CHECK((words.term("⟨" + sign + " i : 0 ≤ i < n : a[i]⟩") == meant));
    }
}

TEST_CASE("other spellings give the same step", "[angel]") {
    const auto [written, meant] = GENERATE(table<std::string, std::string>({
        {"law seqComp(!b)", "law seqComp(not b)"},
        {"law alt([b, !b])", "law alt([b, not b])"},
        {"tactic byCases(!b, [x := 1])", "tactic byCases(not b, [x := 1])"},
        {"law seqComp((∀ i, j : i < j : b))", "law seqComp(forall i, j : Z | i < j @ b)"},
        {"law seqComp(⟨∀ i, j : i < j : b⟩)", "law seqComp(forall i, j : Z | i < j @ b)"},
        {"law assign(x := ⟨∑ i : 0 ≤ i < n : 1⟩)", "law assign(x := sum{i : Z | 0 <= i < n @ 1})"},
        {"law varInt(k : nat)", "law varInt(k : N)"},
        {"law following assignment(x := 1)", "law fassign(x := 1)"},
        {"law followingAssignment(x := 1)", "law fassign(x := 1)"},
        {"law introduce_local_block(k, l : Z)", "law varInt(k, l : Z)"},
        {"law skip command", "law skipIntro()"},
        {"law alternation([b]); law alternation guards([true])",
         "law alt([b]); law altGuards([true])"},
        {"law weakPre(!b); applies to w : [!g, r] do law weakPre(g)", "law weakPre(b)"},
        {"fail ||var| skip |]| | law skipIntro()", "law skipIntro()"},
        {"try(!fails(fail)); try(!skip); law skipIntro()", "law skipIntro()"},
    }));
    INFO(written);
    const engine::Item item = derive_text(development("step " + written)).item;
    CHECK(item.steps.at(0).failure.empty());
    CHECK(item.program == derive_text(development("step " + meant)).item.program);
}

TEST_CASE("each of Morgan's names is read as its law", "[angel]") {
    std::size_t count = 0;
    for (const engine::Law& law : engine::laws()) {
        for (const std::string_view name : morgans_names(law)) {
            CHECK(engine::find_law(parse_tactic(fmt::format("law {}()", name)).text) == &law);
            ++count;
        }
    }
    CHECK(count == 23);
}

TEST_CASE("a name that the file declares wins", "[angel]") {
    CHECK_THAT(first_error("type int const k : int axiom a: k = 1"), Contains("int and Z"));
    const std::string text =
        GENERATE("const nat : nat const int : int axiom a: nat > int",
                 "function len(k : Z) : Z = k axiom a: len(1) = 1",
                 "triple t var post : Z code skip; post := 1; post post = 1 end",
                 "triple t var post : array[1] of Z code skip; post[0] := 1 post true end",
                 "equivalence e command code, p code p; code code p; code end",
                 "Tactic t() skip proof obligations a // b end");
    CHECK(first_error(text).empty());
    CHECK(derive_text("Tactic t(iteration) law iteration() end\n" +
                      development("step tactic t(skipIntro)"))
              .item.program == "skip");
}

TEST_CASE("a semicolon may end a declaration or a clause", "[angel]") {
    const auto module = read_text(R"(
        type T; const c : Z where c > 0; let k = c; function g(i : Z) : Z = i; axiom a: k > 0;
        lemma l: true;
        triple t var u : Z; let w = 1; pre true; code u := 1; post (u = w); end;
        development d const e : Z; var x : Z; spec x : [true]; let z = 1; step skip; let y = 2;
          step law skipIntro(); end
        equivalence q command p; code p; code p; end
        lucid s var i : Z; first j = 0; next j = j + i; end)");
    INFO((module.errors.empty() ? "" : module.errors[0].message));
    CHECK(module.errors.empty());
    CHECK(task_names(module) == Strings{"l", "t", "d", "q", "s"});
}

TEST_CASE("a spelling that is not read names the one to use", "[angel]") {
    const auto [text, advice] = GENERATE(table<std::string, std::string>({
        {"lemma l: n % 2 = 0", "`a mod b`"},
        {"lemma l: |a| = n", "`length(a)`"},
        {"lemma l: 0 < |n - m|", "`abs(x)`"},
        {"lemma l: a.Length = n", "`length(a)`"},
        {"lemma l: len(a) = n", "`length`"},
        {"lemma l: forall i : 0 <= i < n : p", "stands in brackets"},
        {"development d spec skip step skip\nx := 1 ⊑ skip\nend", "`step law"},
        {"development d spec skip step law leading assignment() end", "`tactic leadingAssign`"},
        {"lemma l: m in [0..n)", "`0 <= i < n`"},
        {"lemma l: forall i : [0..n) @ p", "`0 <= i < n`"},
        {"lemma l: (∀ i : i ∈ [0..n) : p)", "`0 <= i < n`"},
        {"const b : array[0..n) of Z", "`array[n] of T`"},
        {"lemma l: (∀ i : N : i >= 0)", "`(forall x : N : range : P)`"},
        {"lemma l: (n > 0) ^ (m > 0)", "`&`"},
        {"lemma l: a[n / 2] = 0", "`div`"},
        {"lemma l: f(n / 2) = 0", "`div`"},
        {"lemma l: (n / 2) mod 2 = 0", "`div`"},
        {"triple t var u : Z code u := (u + n) / 2 post true end", "`div`"},
        {"lucid s first j = 0 next j = a[j / 2] end", "`div`"},
        {"development d var x : Z spec x : [true] step law iter([p], x / 2) end", "`div`"},
        {"development d var x : Z spec x : [true] step law assign(x := x % 2) end", "`a mod b`"},
        {"development d var x : Z spec x : [true]\n⊑ x := 1 end", "`step law"},
        {"development d var x : Z spec x : [true] step law assign(x := x--1)\nend", "`- -1`"},
        {"development d spec skip step law leadingAssignment() end", "`tactic leadingAssign`"},
    }));
    INFO(text);
    CHECK_THAT(first_error(declarations + text), Contains(advice));
}

TEST_CASE("a refuted equation with an integer quotient names `div`", "[angel]") {
    const report::Report report =
        verify_text("triple half var u, v : Z code u := v div 2 post u = v / 2 end\n"
                    "triple twice var u, v : Z code u := 2 * v post v = u / 2 end");
    CHECK_THAT(item_named(report, "half").warnings.at(0), Contains("`div`"));
    CHECK(item_named(report, "twice").warnings.empty());
}

TEST_CASE("a comment that may be the rest of a term gets a warning", "[angel]") {
    const auto [code, advice] = GENERATE(table<std::string, std::string>({
        {"u := 2*u--1", "`- -1`"},
        {"u := u --v", "`- -v`"},
        {"u := a[0]--(n + 1)", "`- -(n + 1)`"},
        {"u := f(u)-- f(v)", "`- -f(v)`"},
        {"u := u²--1", "`- -1`"},
        {"u := v--", "`- 1`"},
        {"u := (u + v) // 2", "`div 2`"},
        {"u := u//n;", "`div n`"},
        {"u := u -- 1", ""},
        {"u := u -- v is kept", ""},
        {"u := 0--initially", ""},
        {"u := 0 --u is cleared", ""},
        {"u := 0 -------", ""},
        {"u := 0 // cleared", ""},
        {"u := 0 --u = 0", ""},
        {"u := 0 // u = 0", ""},
        {"u := 0 // 1. clear it", ""},
        {"u := 0 // u, not v", ""},
        {"u := 0; // 1\nskip // 2", ""},
        {"u := 0\n--1", ""},
    }));
    INFO(code);
    const std::string warnings = warnings_of(read_text(triple(code)));
    CHECK(warnings.empty() == advice.empty());
    CHECK_THAT(warnings, Contains(advice));
    CHECK(warnings_of(read_text(development("step law assign(x := 1) // 1"))).empty());
}

TEST_CASE("a caret that may be a conjunction gets a warning", "[angel]") {
    const auto warnings = [](const std::string& post) {
        return warnings_of(read_text(triple("skip", post)));
    };
    CHECK_THAT(warnings("u > 0 ^ v > 0"),
               Contains("input.angel:5: ") && Contains("`u > 0 & v > 0`"));
    for (const char* post : {"u>0^v>0", "u = 2 ^ v = 3", "u < n ^ v < m", "0 <= u ^ u < n",
                             "u /= n ^ v = m", "u = v + 1 ^ a[v] = f(u)", "0 <= u < n ^ 0 <= v < n",
                             "p & (u < 10 ^ v < 10)", "u > 5 ^\nv > n"}) {
        INFO(post);
        CHECK_THAT(warnings(post), Contains("for a conjunction"));
    }
    for (const char* post :
         {"u ^ 2 <= n < (u + 1) ^ 2", "0 <= u ^ 2 < n", "0 <= u² < n", "1 <= 2 ^ n <= m",
          "u < 2 ^ n <= 2 * u", "u <= v^n <= m", "u > (0 ^ v) > 0", "0 < u ^ n <= m",
          "u ^ n <= v ^ n <= m", "u = v ^ n & v > 0", "u < v ^ (n + 1) < m"}) {
        INFO(post);
        CHECK(warnings(post).empty());
    }
}

TEST_CASE("a warning about a declaration reaches the items that rest on it", "[angel]") {
    const std::string both = "const n, m : N let both = n > 0 ^ m > 0 predicate holds() = both\n";
    CHECK_THAT(warnings_of(read_text(both + "lemma l: holds()")), Contains("input.angel:1: "));
    CHECK(warnings_of(read_text(both + "lemma l: n >= 0")).empty());

    const TempFolder folder;
    folder.write("given.angel", "const n, m : N where n > 0 ^ m > 0");
    CHECK_THAT(warnings_of(frontend::load(
                   folder.write("main.angel", "import \"given.angel\" lemma l: true"))),
               Contains("given.angel:1: "));
}

TEST_CASE("an item that is cut short has no task, nor has what may rest on it", "[angel]") {
    const std::string text =
        GENERATE("lemma cut: n = n n > n", "lemma cut: n = n\nn > n", "lemma cut: p\nimplies q",
                 "lemma cut: p; q", "lemma cut: n = 3 triple(n)",
                 "lemma cut: forall k : N @ p by induction on k k", "function cut(k : N) : N = k k",
                 "const c : Z where c > 0 c < 0", "axiom cut: p q", "let cut = 1 n",
                 "triple cut code skip post true end & false end",
                 "development cut spec skip end\nstep law intCoercion(false) end",
                 "lucid cut first j = 0 next j = j end\nclaim j = 1 end",
                 "equivalence cut code skip code skip end; abort end",
                 "triple cut code skip post true\nconst c : Z where n > 0");
    INFO(text);
    const auto module =
        read_text(declarations + "lemma before: true\n" + text + "\nlemma after: n > 0");
    CHECK_FALSE(module.errors.empty());
    CHECK(task_names(module) == Strings{"before"});
}

TEST_CASE("a whole item keeps its task beside a faulty one", "[angel]") {
    CHECK(task_names(read_text("development d spec skip end\nlemmma l: true")) == Strings{"d"});
    CHECK(task_names(read_text("lemma l: true\nlemma")) == Strings{"l"});
}

TEST_CASE("a rule that is cut short has no task", "[rules][pmm]") {
    const TempFolder folder;
    for (const std::string rest : {"END => bfalse END", "END & bfalse END", "x END", ""}) {
        INFO(rest);
        const frontend::Loaded file =
            frontend::load(folder.write("r.pmm", "THEORY t IS a = a; x = x " + rest));
        CHECK_FALSE(file.errors.empty());
        CHECK(task_names(file) == Strings{"t.1"});
    }
}

TEST_CASE("a file with nothing but comments is an error", "[angel][pmm][pog]") {
    const auto [name, text] = GENERATE(table<std::string, std::string>({
        {"e.angel", ""},
        {"e.angel", "// one\n-- two\n\u00A0— three\n"},
        {"e.pmm", ""},
        {"e.pmm", "\xEF\xBB\xBF/* one */\r\n// two"},
        {"PatchProver", "\n"},
        {"e.pog", " "},
        {"e.pog", "<?xml version=\"1.0\"?><!-- one -->"},
    }));
    INFO(name << ": " << text);
    CHECK(verify_text(text, name).errors.size() == 1);
}

TEST_CASE("wrong arguments are never an internal error", "[angel][tactics]") {
    const Strings arguments = {
        "x",        "k",  "1",      "x > 0",   "k : Z", "(val k : Z)",    "(res k)",
        "(x := 1)", "[]", "[x, y]", "x : [b]", "g(x)",  "law skipIntro()"};
    Strings calls;
    for (const engine::Law& law : engine::laws()) {
        calls.push_back(fmt::format("law {}", law.name));
    }
    for (const std::string& name : frontend::angel::library().all(engine::syntax::Space::Tactic)) {
        calls.push_back("tactic " + name);
    }
    Strings lists = {""};
    for (std::size_t i = 0; i < arguments.size(); ++i) {
        lists.push_back(arguments[i]);
        for (std::size_t more = 1; more < 8; ++more) {
            lists.push_back(lists.back() + ", " + arguments[(i * more + more) % arguments.size()]);
        }
    }
    obligations::Prover prover;
    for (const std::string& call : calls) {
        for (const std::string& list : lists) {
            const std::string step = fmt::format("step {}({})", call, list);
            INFO(step);
            const auto module = read_text(development(step));
            for (const frontend::Diagnostic& error : module.errors) {
                REQUIRE(error.position.line == 4);
            }
            if (module.errors.empty()) {
                REQUIRE_NOTHROW(engine::derive(*module.items.back().as<engine::Development>(),
                                               prover, {.fuel = 10'000}));
            }
        }
    }
    CHECK_THAT(first_error(development("step law callByResult(k)")),
               Contains("needs `a` as well as `f`"));
}

} // namespace uriel::tests
