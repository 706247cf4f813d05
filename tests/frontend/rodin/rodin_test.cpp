#include "frontend/load.hpp"
#include "frontend/rodin/formula_parser.hpp"
#include "logic/sets/dialect.hpp"
#include "logic/terms/build.hpp"
#include "report/results/audit.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace uriel::tests {
namespace {

using Catch::Contains;
using report::Outcome;
using report::Recorded;
using std::string;
using Strings = std::vector<string>;

/// Each element takes a line. `@` stands for the prefix of Rodin's names.
string in_full(const string& text) {
    string full;
    for (const char letter : text) {
        full += letter == '@' ? "org.eventb.core." : string(1, letter);
    }
    return full;
}

string predicate(std::string_view formula, std::string_view name = "p") {
    string escaped;
    for (const char letter : formula) {
        escaped += letter == '<' ? "&lt;" : string(1, letter);
    }
    return fmt::format("<@poPredicate name=\"{}\" @predicate=\"{}\"/>\n", name, escaped);
}

string identifier(std::string_view name, std::string_view type) {
    return fmt::format("<@poIdentifier name=\"{}\" @type=\"{}\"/>\n", name, type);
}

string handle(std::string_view set) {
    return fmt::format("/P/M.bpo|@poFile#M|@poPredicateSet#{}", set);
}

string set(std::string_view name, std::string_view parent, const string& content = "") {
    return fmt::format("<@poPredicateSet name=\"{}\"{}>\n{}</@poPredicateSet>\n", name,
                       parent.empty() ? "" : " @parentSet=\"" + handle(parent) + "\"", content);
}

string sequent(std::string_view name, std::string_view parent, std::string_view goal,
               const string& own = "", const string& hints = "") {
    return fmt::format("<@poSequent name=\"{}\" @poStamp=\"1\">\n{}{}{}</@poSequent>\n", name,
                       set("SEQHYP", parent, own), predicate(goal), hints);
}

string file(const string& content) {
    return in_full("<@poFile>\n" + content + "</@poFile>\n");
}

const std::vector<std::pair<string, string>> usual_names{
    {"x", "ℤ"},      {"x'", "ℤ"},   {"y", "ℤ"},    {"a", "S"},
    {"b", "S"},      {"A", "ℙ(S)"}, {"B", "ℙ(S)"}, {"f", "ℙ(S×ℤ)"},
    {"r", "ℙ(S×S)"}, {"N", "ℙ(ℤ)"}, {"S", "ℙ(S)"}, {"STRING", "ℙ(STRING)"},
    {"NAT", "ℙ(ℤ)"}, {"größe", "ℤ"}};

string declarations() {
    string content;
    for (const auto& [name, type] : usual_names) {
        content += identifier(name, type);
    }
    return set("CTXHYP", "", content);
}

report::Report verified(const string& text) {
    return verify_text(text, "M.bpo", {"--timeout", "5"});
}

/// Of `HYPOTHESES ⊢ GOAL`, or of a goal alone. The hypotheses are inherited.
std::vector<report::ObligationResult> results_of(const Strings& claims,
                                                 const string& kind = "THM") {
    string content = declarations();
    for (std::size_t i = 0; i < claims.size(); ++i) {
        const std::string_view turnstile = " ⊢ ";
        const std::size_t place = claims[i].find(turnstile);
        const bool is_bare = place == string::npos;
        content += set(fmt::format("H{}", i), "CTXHYP",
                       is_bare ? "" : predicate(claims[i].substr(0, place)));
        content += sequent(fmt::format("c{}/{}", i, kind), fmt::format("H{}", i),
                           claims[i].substr(is_bare ? 0 : place + turnstile.size()));
    }
    const report::Report report = verified(file(content));
    for (const frontend::Diagnostic& error : report.errors) {
        FAIL(error.message << " in " << error.source_line);
    }
    CHECK(report.notices.empty());
    std::vector<report::ObligationResult> results;
    for (const report::ItemResult& item : report.items) {
        results.push_back(item.obligations.at(0));
    }
    REQUIRE(results.size() == claims.size());
    return results;
}

void check_all(const Strings& claims, Outcome expected, const string& kind = "THM") {
    const auto results = results_of(claims, kind);
    for (std::size_t i = 0; i < claims.size(); ++i) {
        INFO(claims[i]);
        CHECK(to_string(results[i].status) == to_string(expected));
    }
}

frontend::Loaded loaded(const string& text) {
    return frontend::load(std::make_shared<const frontend::SourceFile>("no/such/M.bpo", text));
}

string status(std::string_view name, int confidence, std::string_view more = "") {
    return fmt::format("<@psStatus name=\"{}\" @confidence=\"{}\" {}/>\n", name, confidence, more);
}

report::Report with_record(const string& sequents, const string& record) {
    const TempFolder folder;
    folder.write("M.bpo", file(declarations() + sequents));
    folder.write("M.bps", in_full(record));
    return verify_file(folder.path());
}

} // namespace

TEST_CASE("Event-B's operators have their meanings", "[rodin]") {
    check_all({"(−7) ÷ 2=−3∧7 mod 3=1∧2^3∗2=16∧−2^2=−4∧1 − 2 − 3=−4",
               "x'=x+1 ⊢ x'>x∧größe≥größe",
               "¬x<y∧¬y<x⇒x=y",
               "(x=1∨x=2)⇔x∈1 ‥ 2",
               "(prj1 ⦂ ℙ(S×ℤ×S))(a ↦ x)=a∧prj2(a ↦ x)=x",
               "A ◁ (id ⦂ ℙ(S×S))⊆A × A∧id(a)=a",
               "(succ∘(λn⦂ℤ·⊤ ∣ 2∗n))(3)=7∧(succ;pred)(x)=x",
               "(f\uE103{a ↦ 1})[{a}]={1}",
               "r∈A \uE100 B ⊢ dom(r)=A",
               "r∈A \uE101 B ⊢ ran(r)=B",
               "r∈A \uE102 B ⊢ r∼∈B \uE102 A",
               "A \uE102 B⊆A \uE100 B",
               "{n⦂ℤ·n∈1 ‥ 3 ∣ n∗n}={1,4,9}",
               "{n ↦ m ∣ n∈{1}∧m=TRUE}={1 ↦ TRUE}∧{n⦂ℤ ∣ n>0}=ℕ1",
               "{λn·n∈{1} ∣ n}={{1 ↦ 1}}",
               "(λn⦂ℤ ↦ (m⦂ℤ ↦ k⦂ℤ)·n∈ℕ ∣ n+m+k)(1 ↦ (2 ↦ 3))=6",
               "(⋃n⦂ℤ·n∈1 ‥ 2 ∣ {n})={1,2}∧(⋂0 ‥ n ∣ n∈1 ‥ 2)={0,1}",
               "union({A,B})=A∪B∧inter({A,B})=A∩B",
               "({1 ↦ 2}⊗{1 ↦ 3})={1 ↦ (2 ↦ 3)}∧({1 ↦ 2}∥{3 ↦ 4})={1 ↦ 3 ↦ (2 ↦ 4)}",
               "(A ⩤ r) ⩥ B⊆r ▷ (S ∖ B)",
               "partition(S,{a},{b}) ⊢ card(S)=2∧a≠b",
               "partition(S,A,B,{a}) ⊢ a∉A∧A∩B=(∅ ⦂ ℙ(S))∧(b∈A∨b∈B∨b=a)",
               "partition(A) ⊢ A=∅",
               "partition(1 ‥ 3,{1},∅,2 ‥ 3)",
               "A⊂B ⊢ B⊈A∧A⊄A∧B∈ℙ1(S)",
               "bool(x>0)=TRUE ⊢ min({x,0})=0∧max({x,0})=x",
               "∀x⦂S·∃x⦂ℤ·x=0",
               "S≠∅",
               "(∀s⦂ℙ(S)·s⊆r∼[s]⇒s=∅) ⊢ a ↦ a∉r"},
              Outcome::Proved);
    check_all({"⊥", "NAT⊆ℕ", "partition(S,A,B) ⊢ A≠∅", "partition({a,b},{a},{b})",
               "r∈A \uE100 B ⊢ ran(r)=B", "¬finite(STRING)", "(succ∘(λn·n∈ℤ ∣ 2∗n))(3)=8"},
              Outcome::Refuted);
}

TEST_CASE("A carrier set may be infinite", "[rodin]") {
    check_all({"finite(S)", "finite(A)"}, Outcome::Unproved);
    check_all({"finite(S) ⊢ finite(A)"}, Outcome::Proved);
}

TEST_CASE("The names that list a carrier set may coincide", "[rodin]") {
    check_all({"S={a,b} ⊢ a≠b", "S={a,b} ⊢ card(S)=2"}, Outcome::Refuted);
    check_all({"partition(S,{a},{b}) ⊢ card(S)=2"}, Outcome::Proved);
}

TEST_CASE("A counterexample keeps the hypotheses and the goal well defined", "[rodin]") {
    // Each is false only where something is ill defined, which the evaluator need not look at.
    check_all({"(1 ÷ x=7∨⊤) ⊢ x≠0", "(x mod 2=0∨⊤) ⊢ x≥0", "x^2≥0 ⊢ x≥0", "(f(a)=0∨⊤) ⊢ a∈dom(f)",
               "f(a)=0 ⊢ f∈S ⇸ ℤ", "(min(N)=0∨⊤) ⊢ N≠∅", "f(a)=f(a)∧a∈dom(f)"},
              Outcome::Proved);
    const auto refuted = results_of({"(x≠0⇒1 ÷ x≤1) ⊢ x≠0", "f∈S ⇸ {−1} ⊢ a∈S∧f(a)≥0"});
    CHECK(report::to_string(refuted[0].counterexample) == "x = 0");
    CHECK(refuted[1].conjunct == "f(a) ≥ 0");
    CHECK_THAT(report::to_string(refuted[1].counterexample), Contains("S1 ↦ −1"));
    CHECK(refuted[1].formula == "a∈S∧f(a)≥0");
}

TEST_CASE("A goal about well-definedness is not taken to be well defined", "[rodin]") {
    check_all({"f∈S ⇸ ℤ ⊢ a∈dom(f)∧f(a)∈ℤ", "(1 ÷ x=7∨⊤)∧x≠0"}, Outcome::Refuted, "WD");
}

TEST_CASE("Printing in Event-B and then reading is the identity", "[rodin]") {
    const frontend::rodin::Declarations declared = [](std::string_view name) {
        using logic::Type;
        const Type numbers = Type::set(Type::integer());
        const std::map<std::string_view, Type> types{
            {"x", Type::integer()},
            {"A", numbers},
            {"r", Type::set(Type::pair(Type::integer(), Type::integer()))}};
        return types.contains(name) ? std::optional(logic::variable(name, types.at(name)))
                                    : std::nullopt;
    };
    const string text =
        GENERATE(as<string>(), "(A ∖ (A∪A))∩A=A∪(A ∖ A)", "r∈(A∪A) ⤖ 1 ‥ x+1", "{r}∈ℙ1(A ⇸ A)∨⊥⇒⊤",
                 "((x=1⇔x≠2)∧finite(A))∨¬(∀n·n∈A⇒(∃m·m>n))∧x≤0", "(r;r∼)[A]⊂dom(A ◁ (r\uE103id))",
                 "x ↦ (A × A) ↦ (x ↦ x)∈ℤ × ℙ(r) × r", "(−x)∗(−1) − (x − x)=x^(x ÷ 2) mod 3",
                 "(λn ↦ m·n∈ℕ∧m∈ℕ1 ∣ n+m)(x ↦ x)∈{n·n∈A ∣ 2∗n}∪(⋃n·n∈A ∣ {n})", "(A → A) → A⊆∅");
    const logic::Term term = frontend::rodin::read_predicate(text, declared);
    const string printed = logic::sets::to_text(term, logic::sets::Dialect::EventB);
    INFO(printed);
    CHECK(frontend::rodin::read_predicate(printed, declared) == term);
}

TEST_CASE("Only the sets above a sequent are its hypotheses, whatever the hints say", "[rodin]") {
    const string hints = "<@poSelHint @poSelHintFst=\"" + handle("other") + "|@poPredicate#p\"/>" +
                         "<@poSelHint @poSelHintFst=\"" + handle("CTXHYP") + "\" @poSelHintSnd=\"" +
                         handle("other") + "\"/><@poSelHint @poSelHintFst=\"nowhere\"/>";
    const string selecting = "<@poSelHint @poSelHintFst=\"" + handle("CTXHYP") +
                             "\" @poSelHintSnd=\"" + handle(R"(a\/b\|c)") + "\"/>";
    const report::Report report =
        verified(file(sequent("misled", R"(a\/b\|c)", "x=2", "", hints) +
                      sequent("selecting", R"(a\/b\|c)", "x+y=3", predicate("y=2"), selecting) +
                      sequent("retyped", "CTXHYP", "p∈BOOL", identifier("p", "BOOL")) +
                      set("a/b|c", "CTXHYP", identifier("p", "ℤ") + predicate("x=1")) +
                      set("other", "CTXHYP", predicate("x=2")) + declarations()));
    CHECK(item_named(report, "misled").status == report::Status::Refuted);
    CHECK(item_named(report, "selecting").status == report::Status::Verified);
    CHECK(item_named(report, "retyped").status == report::Status::Verified);
}

TEST_CASE("Contradictory axioms are a warning", "[rodin]") {
    const report::Report report = verified(
        file(declarations() + set("H", "CTXHYP", predicate("x<x")) + sequent("any", "H", "⊥")));
    CHECK_THAT(item_named(report, "any").warnings.at(0), Contains("contradictory"));
}

TEST_CASE("An obligation of the Theory plug-in is unproved, and says why", "[rodin]") {
    const report::Report report =
        verified(file(declarations() + set("L", "CTXHYP", identifier("l", "List(S)")) +
                      set("T", "CTXHYP", predicate("x plus y=0")) +
                      sequent("operator", "CTXHYP", "length(A)≥0") + sequent("type", "L", "l=l") +
                      sequent("infix", "T", "x=0") + sequent("unused", "L", "x=x")));
    CHECK(report.errors.empty());
    for (const auto& [name, word] : {std::pair("operator", "`length`"), std::pair("type", "`List`"),
                                     std::pair("infix", "a hypothesis uses `plus`")}) {
        CHECK(item_named(report, name).status == report::Status::Unproved);
        CHECK_THAT(item_named(report, name).obligations.at(0).notes.at(0),
                   Contains(word) && Contains("Theory plug-in"));
    }
    CHECK(item_named(report, "unused").status == report::Status::Verified);
}

TEST_CASE("A fault of a .bpo is reported at its place, and the other sequents are kept",
          "[rodin]") {
    const auto [fault, place, message] = GENERATE(table<string, string, string>({
        {sequent("bad", "gone", "⊤"), "3:1", "its parent set `gone` is not in this file"},
        {set("u", "v") + set("v", "u") + sequent("bad", "u", "⊤"), "2:1", "circular"},
        {sequent("bad", "CTXHYP", "x<1∧x☃y"), "5:74", "unknown symbol `☃` (U+2603)"},
        {sequent("bad", "CTXHYP", "(x=1"), "5:70", "expected `)`, found the end"},
        {sequent("bad", "CTXHYP", "{{x·x∈1‥y∣x}∣y=x}=∅"), "5:69", "expected no binder"},
        {sequent("bad", "CTXHYP", "x=a"), "5:66", "ill typed"},
        {sequent("bad", "CTXHYP", "⊤⇒⊤⇒⊥"), "5:69", "needs brackets"},
        {sequent("bad", "CTXHYP", string(5000, '(')), "5:1066", "nested"},
        {set("u", "", predicate("1=")) + sequent("bad", "u", "⊤"), "3:68", "expected an operand"},
        {set("u", "", "<hypothesis/>") + sequent("bad", "u", "⊤"), "3:1", "cannot stand in"},
        {set("u", "") + set("u", "") + sequent("bad", "u", "⊤"), "4:1", "already"},
    }));
    const frontend::Loaded result =
        loaded(file(fault + declarations() + sequent("good", "CTXHYP", "⊤")));
    REQUIRE(result.errors.size() == 1);
    const frontend::Diagnostic& error = result.errors[0];
    CHECK(fmt::format("{}:{}", error.position.line, error.position.column) == place);
    CHECK_THAT(error.message, Contains(message));
    REQUIRE(result.tasks.size() == 1);
    CHECK(result.tasks[0].name == "good");
}

TEST_CASE("Of a file that is cut short, the sequents that are whole still run", "[rodin]") {
    const string first = set("H", "", predicate("⊤")) + sequent("early", "H", "⊤");
    const string text =
        file(first + sequent("late", "L", "⊤") + set("L", "H", predicate("⊤") + predicate("⊥")));
    const std::size_t start = file(first).find("</org.eventb.core.poFile>");
    const std::size_t end = text.rfind("</org.eventb.core.poPredicateSet>");
    for (std::size_t length = start; length < end + 10; ++length) {
        INFO(text.substr(start, length - start));
        const frontend::Loaded result = loaded(text.substr(0, length));
        REQUIRE(result.errors.size() == 1);
        CHECK_THAT(result.errors[0].message, Contains("cut short"));
        CHECK(result.tasks.size() == 1);
    }
}

TEST_CASE("The audit sets Rodin's record beside each verdict", "[rodin][audit]") {
    const report::Report report = with_record(
        sequent("auto", "CTXHYP", "x=x") + sequent("hand", "CTXHYP", "x=x") +
            sequent("wrong", "CTXHYP", "x=1") + sequent("waved", "CTXHYP", "x=1") +
            sequent("broken", "CTXHYP", "x=1") + sequent("open", "CTXHYP", "x=x"),
        "<@psFile>" + status("open", -99) + status("auto", 1000) +
            status("hand", 1000, "@psManual=\"true\"") + status("wrong", 1000) +
            status("waved", 500) + status("broken", 1000, "@psBroken=\"true\"") + "</@psFile>");
    const report::Audit audit(report);
    REQUIRE(audit.contradictions.size() == 2);
    CHECK(audit.contradictions[0].item->name == "wrong");
    CHECK(audit.contradictions[1].goal->recorded == Recorded::Reviewed);
    CHECK(audit.totals().back() == "Now automatic: 1 interactive, 1 open.");
    CHECK(item_named(report, "wrong").status == report::Status::Refuted);
}

TEST_CASE("A record that does not fit is a warning, and is not used", "[rodin][audit]") {
    const auto [record, warning] = GENERATE(table<string, string>({
        {"<@psFile/>", "no status for this obligation"},
        {"<@psFile>" + status("one", 1000, "@poStamp=\"2\"") + "</@psFile>", "another version"},
        {"<@psFile>" + status("two", 1000) + "</@psFile>", "only the record has `two`"},
        {"<@psFile>" + status("one", 1000), "cut short"},
        {"<html/>", "not a .bps file"},
    }));
    const report::Report report = with_record(sequent("one", "CTXHYP", "x=x"), record);
    CHECK(report.errors.empty());
    CHECK(report.items.at(0).status == report::Status::Verified);
    CHECK(report.items[0].obligations.at(0).recorded == Recorded::Nothing);
    CHECK_THAT(report.items[0].warnings.at(report.items[0].warnings.size() - 1), Contains(warning));
}

} // namespace uriel::tests
