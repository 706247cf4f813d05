#include "engine/semantics/testing/values.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/values/evaluator.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/temp_folder.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace uriel::tests {
namespace {

using obligations::Outcome;
using report::Status;
using Strings = std::vector<std::string>;

/// The obligations of the item `t` that are refuted, each as "LINE: KIND".
Strings blamed(const report::Report& report) {
    Strings found;
    for (const report::StepView& view : steps_of(item_named(report, "t"))) {
        for (const report::ObligationResult& owed : view.owes) {
            if (owed.status == Outcome::Refuted) {
                found.push_back(fmt::format("{}: {}", view.step.line, owed.kind));
            }
        }
    }
    return found;
}

/// `names` declares all that the refuted formulas mention.
void check_values_falsify(const report::Report& report, const std::string& names) {
    const Vocabulary words(names);
    for (const report::ObligationResult& owed : item_named(report, "t").obligations) {
        if (owed.status != Outcome::Refuted) {
            continue;
        }
        logic::Valuation values;
        for (const obligations::NamedValue& named : owed.counterexample) {
            const logic::Term name = words.term(named.name);
            values.emplace(name, engine::semantics::parse_value(named.value, name.type()).value());
        }
        INFO(owed.formula << " with " << report::to_string(owed.counterexample));
        CHECK(logic::Evaluator(values).holds(words.term(owed.formula)) == false);
    }
}

Strings blamed_in(const std::string& lines, const std::string& kind = "partial triple") {
    const std::string names = "a : array[2] of Z; i, j, x : Z";
    const report::Report report =
        verify_text(fmt::format("{} t var {}\n{}\nend\n", kind, names, lines));
    check_values_falsify(report, names + "; i_1, j_1, x_1 : Z; a_1 : array[2] of Z");
    return blamed(report);
}

std::string repeated(const std::string& statement, int times) {
    std::string code = "skip";
    for (int i = 0; i < times; ++i) {
        code += ";\n" + statement;
    }
    return code;
}

TEST_CASE("past a gap, a run refutes only the obligation that it breaks", "[triples]") {
    CHECK(blamed_in("code i := 0; while i < 2 do a[i] := 0; i := i + 1 od\npost a[0] = 1") ==
          Strings{"3: the invariant gives the postcondition"});
    CHECK(blamed_in("code i := 0; while i < 3 do\na[i] := 0; i := i + 1 od\npost a[0] = 0") ==
          Strings{"3: the index is in range"});
    CHECK(blamed_in("code i := 0; while i < 2 do i := i + 1 od;\n"
                    "a[i - 1] := 0;\na[i] := 0;\na[i + 1] := 0 post i = 2") ==
          Strings{"4: the index is in range"});
    CHECK(blamed_in("code i := 0; while i < 2 do i := i + 1 od;\n"
                    "x := a[i - 1] div (i - 2) post i = 2") == Strings{"3: the divisor is not 0"});
    CHECK(blamed_in("code i := 0; while i < 2 do i := i + 1 od;\n"
                    "if i = 2 then x := 1 else x := 2 fi\npost x = 3") ==
          Strings{"4: the invariant gives the postcondition"});
    CHECK(blamed_in("code i := 0; while i < 2 do i := i + 1 od; if i > 2 then\nabort else\n"
                    "abort fi post true") == Strings{"4: `abort` is not reached"});
}

TEST_CASE("of two calls on one line, only the failing one is refuted", "[triples]") {
    const report::Report report = verify_text(
        "triple t var i, x : Z code [[ proc p = (val d : Z @ x := 1 div d) @ i := 0;\n"
        "while i < 2 variant 2 - i do i := i + 1 od; p(i - 3); p(i - 2) ]] post true end");
    std::vector<Outcome> outcomes;
    for (const report::ObligationResult& owed : item_named(report, "t").obligations) {
        if (owed.kind == "the divisor is not 0") {
            outcomes.push_back(owed.status);
        }
    }
    CHECK(outcomes == std::vector{Outcome::Unproved, Outcome::Refuted});
}

TEST_CASE("a failing run breaks the annotation that hid the failure", "[triples]") {
    const std::string gap = "code i := 0; while i < 2 do i := i + 1 od; j := 0;\n";
    CHECK(blamed_in(gap + "while j < 2 invariant i = 3 do j := j + 1 od post i = 3") ==
          Strings{"3: the invariant holds on entry"});
    CHECK(blamed_in(gap + "while j < 2 invariant j <= 1 do j := j + 1 od post j = 7") ==
          Strings{"3: the invariant is kept"});
    CHECK(blamed_in("code i := 0; while i < 2 variant 2 - i do i := i + 1 od; j := 0;\n"
                    "while j < 2 variant 2 - j do j := j + i - 2 od post true",
                    "triple") == Strings{"3: the variant decreases"});
}

TEST_CASE("an endless run is blamed on the loop that it stays in", "[triples]") {
    CHECK(blamed_in("code while true do j := 0;\nwhile j < 5 do j := j + 1 od od post true",
                    "triple") == Strings{"2: the loop ends"});
    CHECK(blamed_in("code i := 0; while i < 2 do j := 0;\n"
                    "while j < 3 do j := j + 1 - i od; i := i + 1 od post true",
                    "triple") == Strings{"3: the loop ends"});
}

TEST_CASE("a recursive block is blamed only when the run fails inside it", "[triples]") {
    const std::string head = "code [[ proc p = (val k : Z @ if k > 0 then p(k - 1) else ";
    CHECK(blamed_in(head + "x := 0 fi) @ p(2) ]]\npost x = 1") ==
          Strings{"3: the code gives the postcondition"});
    CHECK(blamed_in(head + "abort fi) @ p(2) ]]\npost x = 1") ==
          Strings{"2: the recursive procedure returns"});
}

TEST_CASE("no run counts that breaks an axiom or a `where`", "[triples]") {
    const std::string assumption =
        GENERATE("axiom one: forall p, q : T @ p = q", "const n : N where forall p, q : T @ p = q",
                 "predicate same(a : array[2] of T) = a[0] = a[1]\n"
                 "axiom one: forall a : array[2] of T @ same(a)");
    const std::string items = R"(
        partial triple t var u, v : T var b : Bool var i : Z
          code b := true; i := 0; while i < 2 do b := b & u = v; i := i + 1 od post b end
        partial triple locals var b : Bool var i : Z
          code b := true; i := 0; while i < 2 do [[ var u, v : T @ b := b & u = v ]]; i := i + 1 od
          post b end
        equivalence inputs var u, v : T code u := v code skip end
        equivalence starts var b : Bool code [[ var u, v : T @ b := u = v ]] code b := true end
    )";
    const TempFolder folder;
    const std::string free = folder.write("free.angel", "type T\n" + items);
    const std::string bound = folder.write("bound.angel", "type T\n" + assumption + items);
    const report::Report without = verify_file(free, {"--timeout", "2"});
    const report::Report with = verify_file(bound, {"--timeout", "2"});
    for (const char* name : {"t", "locals", "inputs", "starts"}) {
        INFO(assumption << ", " << name);
        CHECK(item_named(without, name).status == Status::Refuted);
        CHECK(item_named(with, name).status != Status::Refuted);
        const auto tested = [&](const std::string& path) {
            return run_uriel({"test", path, name, "--no-cache", "--count=10", "--timeout=2"}).out;
        };
        CHECK_THAT(tested(free), Catch::Contains("FAILED"));
        CHECK_THAT(tested(bound), Catch::StartsWith(name) && !Catch::Contains("FAILED"));
    }
}

TEST_CASE("a long path is left out only where the proof needs none of it", "[triples]") {
    const std::string start = "triple t var x, y, z : N pre z = 5 code z := z + 1; " +
                              repeated("x := x + y; y := y + 1", 120);
    const report::Report right = verify_text(start + " post x >= x0 end");
    CHECK(item_named(right, "t").status == Status::Verified);
    const std::vector<report::ObligationResult>& owed = item_named(right, "t").obligations;
    CHECK_THAT(owed[owed.size() - 2].formula, !Catch::Contains("=>"));
    CHECK_THAT(owed.back().formula, Catch::StartsWith("z = 5 & x_1 = "));

    const report::Report wrong = verify_text(start + ";\ny := y - 121; z := z - 6 post true end");
    CHECK(blamed(wrong) == Strings{"122: the value lies in its variable's type"});
}

TEST_CASE("a long chain of functions stands only if each link does", "[triples]") {
    const auto chain = [](const std::string& first, const std::string& last) {
        std::string text = first + "\n";
        for (int i = 1; i <= 30; ++i) {
            text += fmt::format("function f{}(n : N) : N = f{}(n) + 1\n", i, i - 1);
        }
        return verify_text(text + "function t(n : Z) : N = " + last, "input.angel",
                           {"--timeout", "1"});
    };
    const auto status = [](const report::Report& report) { return item_named(report, "t").status; };
    const std::string sound = "function f0(n : N) : N = n";
    CHECK(status(chain(sound, "f30(n * n)")) == Status::Verified);
    CHECK(status(chain(sound, "f30(n * n) - 30")) == Status::Verified);
    CHECK(status(chain(sound, "f30(n * n) - 31")) == Status::Refuted);
    CHECK(status(chain(sound, "f30(n)")) != Status::Verified);
    CHECK(status(chain("function f0(n : N) : N = n - 40", "f30(0)")) != Status::Verified);

    const report::Report trusting =
        chain("const c : Z\naxiom positive: c > 0\nfunction f0(n : N) : N = c", "f30(0)");
    CHECK(status(trusting) == Status::Verified);
    CHECK(trusted_by(item_named(trusting, "t")) == Strings{"axiom positive"});
}

} // namespace
} // namespace uriel::tests
