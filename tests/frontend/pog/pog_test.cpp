#include "frontend/pog/reader.hpp"
#include "frontend/source/size_limit.hpp"
#include "logic/sets/notation.hpp"
#include "report/json/json.hpp"
#include "report/results/audit.hpp"
#include "report/results/shards.hpp"
#include "tests/support/verify.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

namespace uriel::tests {
namespace {

using Catch::Contains;
using report::Outcome;
using std::string;

// The types that `document` lists.
constexpr int integer = 0;
constexpr int integers = 1;
constexpr int colour = 2;
constexpr int colours = 3;
constexpr int relation = 4;

string escaped(std::string_view text) {
    string result;
    for (const char letter : text) {
        result += letter == '<' ? "&lt;" : (letter == '&' ? "&amp;" : string(1, letter));
    }
    return result;
}

string element(std::string_view name, const string& content, const string& attributes = "") {
    return fmt::format("<{0} {1}>{2}</{0}>", name, attributes, content);
}

string with_op(std::string_view name, std::string_view op, const string& content) {
    return element(name, content, fmt::format("op=\"{}\"", escaped(op)));
}

string id(std::string_view name, int type = integer) {
    return fmt::format(R"(<Id value="{}" typref="{}"/>)", name, type);
}

string number(std::int64_t value) {
    return fmt::format(R"(<Integer_Literal value="{}"/>)", value);
}

string compare(const string& a, std::string_view op, const string& b) {
    return with_op("Exp_Comparison", op, a + b);
}

string binary(const string& a, std::string_view op, const string& b) {
    return with_op("Binary_Exp", op, a + b);
}

string unary(std::string_view op, const string& a) {
    return with_op("Unary_Exp", op, a);
}

string goal(const string& predicate, const string& references = "") {
    return element("Simple_Goal", "<Tag>Goal</Tag>" + references + element("Goal", predicate)) +
           "\n";
}

string group(std::string_view tag, const string& content) {
    return element("Proof_Obligation", fmt::format("<Tag>{}</Tag>\n", tag) + content) + "\n";
}

string define(std::string_view name, const string& content) {
    return element("Define", content, fmt::format("name=\"{}\"", name)) + "\n";
}

string document(const string& content, const string& attributes = "version=\"1.0\"") {
    const string whole = R"(<Id value="INTEGER"/>)";
    const string carrier = R"(<Id value="COLOUR"/>)";
    string types;
    int next = 0;
    for (const string& type : {whole, unary("POW", whole), carrier, unary("POW", carrier),
                               unary("POW", binary(whole, "*", whole))}) {
        types += element("Type", type, fmt::format("id=\"{}\"", next++));
    }
    return element("Proof_Obligations", "\n" + content + element("TypeInfos", types), attributes);
}

/// A letter for each goal: proved, refuted or unproved.
string outcomes(const string& text, std::vector<string> arguments = {"--timeout", "2"}) {
    const report::Report report = verify_text(text, "input.pog", std::move(arguments));
    REQUIRE(report.errors.empty());
    string letters;
    for (const report::ItemResult& item : report.items) {
        for (const report::ObligationResult& obligation : item.obligations) {
            letters += obligation.status == Outcome::Proved
                           ? 'P'
                           : (obligation.status == Outcome::Refuted ? 'R' : 'U');
        }
    }
    return letters;
}

struct Read {
    explicit Read(const string& text) : groups(frontend::pog::read({"input.pog", text}, errors)) {}

    [[nodiscard]] string error() const {
        REQUIRE(errors.size() == 1);
        return fmt::format("{}: {}", errors[0].position.line, errors[0].message);
    }

    frontend::Diagnostics errors;
    std::vector<engine::b::GoalGroup> groups;
};

const string x = id("x");
const string positive = compare(x, ">i", number(0));

} // namespace

TEST_CASE("A goal has exactly its own hypotheses", "[pog]") {
    const string locals = element("Local_Hyp", positive, "num=\"1\"") +
                          element("Local_Hyp", compare(x, "<i", number(0)), "num=\"2\"");
    const string other_copy = R"(<Id value="x" suffix="1" typref="0"/>)";
    CHECK(outcomes(document(define("inv", positive) +
                            group("Uses", R"(<Definition name="inv"/>)" + goal(positive) +
                                              goal(compare(other_copy, ">i", number(0)))) +
                            group("Omits", goal(positive)) +
                            group("Local", locals + goal(positive, R"(<Ref_Hyp num="1"/>)") +
                                               goal(positive, R"(<Ref_Hyp num="2"/>)") +
                                               goal(positive)))) == "PRRPRR");
}

TEST_CASE("The legacy dialect is read", "[pog]") {
    const string annotated =
        R"(<Id value="x" suffix="" typref="0"><Attr><B0Type><Id value="y"/></B0Type></Attr></Id>)";
    const string difference = binary(id("S", integers), "-", with_op("Nary_Exp", "{", x));
    const Read read(document(
        group("op", "<Tag>INVARIANT</Tag><Hypothesis/>" +
                        element("Local_Hyp", compare(annotated, ">", number(0)), "num=\"1\"") +
                        goal(with_op("Binary_Pred", "=>",
                                     with_op("Nary_Pred", "&", R"(<Ref_Hyp num="1"/>)") +
                                         compare(binary(x, "-", number(1)), ":", difference)))) +
            group("op", ""),
        ""));
    REQUIRE(read.errors.empty());
    const obligations::sets::Sequent& sequent = read.groups.at(0).goals.at(0).sequent;
    CHECK(logic::sets::to_b(sequent.local.at(0)) == "x > 0");
    CHECK(logic::sets::to_b(sequent.goal) == "x - 1 : S - {x}");
    CHECK(read.groups.at(1).name == "op.2");
}

TEST_CASE("Sets are finite and not empty, and enumerated values differ", "[pog]") {
    const auto claims = [](int member, int set) {
        const string all = id("COLOUR", set);
        const string values = id("red", member) + id("green", member);
        const string size = unary("card", all);
        const string listed = R"(<Definition name="listed"/>)";
        return document(
            define("deferred", element("Set", all)) +
            define("listed", element("Set", all + element("Enumerated_Values", values))) +
            group("Deferred", R"(<Definition name="deferred"/>)" +
                                  goal(compare(size, ">i", number(0))) +
                                  goal(compare(size, "=", number(1))) +
                                  goal(compare(id("c", member), ":", all))) +
            group("Listed", listed + goal(compare(size, "=", number(2))) +
                                goal(with_op("Exp_Comparison", "/=", values)) +
                                goal(compare(id("c", member), "=", id("red", member)))));
    };
    CHECK(outcomes(claims(colour, colours)) == "PRPPPR");
    CHECK(outcomes(claims(integer, integers)) == "PRRPPR");
}

TEST_CASE("An ill-defined term neither proves nor refutes", "[pog]") {
    const auto maplets = [](int a, int b) {
        return with_op("Nary_Exp", "{",
                       binary(number(1), "|->", number(a)) + binary(number(1), "|->", number(b)));
    };
    const string nothing = R"(<EmptySet typref="1"/>)";
    string goals;
    for (const string& term :
         {binary(number(1), "/i", number(0)), binary(number(-3), "mod", number(2)),
          binary(number(2), "**i", number(-1)), binary(maplets(1, 1), "(", number(2)),
          binary(maplets(1, 2), "(", number(1)), unary("imax", nothing),
          unary("imax", id("NATURAL", integers)), unary("card", id("NATURAL", integers)),
          unary("size", maplets(1, 2)), unary("first", R"(<EmptySeq typref="4"/>)")}) {
        goals += goal(compare(term, ">=i", number(0))) + goal(compare(term, "<i", number(0)));
    }
    CHECK(outcomes(document(group("Partial", goals)), {"--timeout", "0.3"}) == string(20, 'U'));
}

TEST_CASE("An application does not make its own argument defined", "[pog]") {
    const string f = id("f", relation);
    const string hypothesis = element("Hypothesis", compare(binary(f, "(", x), "=", number(1)));
    CHECK(outcomes(document(group("WellDefinedness_op",
                                  hypothesis + goal(compare(x, ":", unary("dom", f))))),
                   {"--timeout", "0.5"}) == "U");
}

TEST_CASE("A closure's identity is not all of INTEGER where that stands for a carrier set",
          "[pog]") {
    const string r = id("r", relation);
    const string square = binary(id("S", integers), "*s", id("S", integers));
    const string hypotheses = R"(<Definition name="sets"/>)" +
                              element("Hypothesis", compare(unary("closure", r), "<:", square));
    const string verdicts =
        outcomes(document(define("sets", element("Set", id("S", integers))) +
                          group("Paths", hypotheses + goal(compare(x, ":", id("S", integers))) +
                                             goal(compare(r, "<:", unary("closure", r))))),
                 {"--timeout", "0.5"});
    CHECK(verdicts[0] != 'P');
    CHECK(verdicts[1] == 'P');
}

TEST_CASE("An operator that is not handled decides nothing", "[pog]") {
    const string size = R"(<Unary_Exp op="sizet" typref="0">)" + id("t", relation) + "</Unary_Exp>";
    const string text =
        document(group("Trees", element("Hypothesis", positive) +
                                    goal(compare(size, ">i", number(0))) + goal(positive)));
    const report::Report report = verify_text(text, "input.pog", {"--timeout", "0.5"});
    const report::ItemResult& item = item_named(report, "Trees");
    CHECK(item.obligations.at(0).status == Outcome::Unproved);
    CHECK(item.obligations.at(0).formula == "sizet(t) > 0");
    CHECK(item.obligations.at(1).status == Outcome::Proved);
    CHECK_THAT(item.warnings.at(0), Contains("`sizet` is not handled"));
}

TEST_CASE("MAXINT and MININT are options", "[pog]") {
    const string text =
        document(group("Bounds", goal(compare(number(40000), ":", id("NAT", integers))) +
                                     goal(compare(number(-2147483648), ":", id("INT", integers)))));
    CHECK(outcomes(text) == "PR");
    CHECK(outcomes(text, {"--maxint", "32767", "--minint=-2147483648"}) == "RP");
}

TEST_CASE("A refuted goal has values, and contradictory hypotheses a warning", "[pog]") {
    const string hypothesis =
        element("Hypothesis", compare(x, ":", binary(number(0), "..", number(9))));
    const report::Report report = verify_text(
        document(group("Overflow",
                       hypothesis + goal(compare(binary(x, "+i", number(1)), "<=i", number(9)))) +
                 group("Dead", hypothesis + element("Hypothesis", compare(x, "=", number(10))) +
                                   goal(with_op("Nary_Pred", "or", "")))),
        "input.pog");
    CHECK(report::to_string(item_named(report, "Overflow").obligations.at(0).counterexample) ==
          "x = 9");
    CHECK(item_named(report, "Overflow").warnings.empty());
    CHECK(item_named(report, "Dead").status == report::Status::Verified);
    CHECK_THAT(item_named(report, "Dead").warnings.at(0), Contains("contradictory"));
}

TEST_CASE("A faulty group is reported at its place, and the others are kept", "[pog]") {
    const auto [fault, message] = GENERATE(table<string, string>({
        {R"(<Definition name="inv"/>)", "there is no <Define> named `inv`"},
        {goal(positive, R"(<Ref_Hyp num="7"/>)"), "refers to no <Local_Hyp>"},
        {goal(compare(id("x", 9), "=", x)), "typref=\"9\" refers to no type"},
        {goal(compare(x, ":", x)), "`:` cannot take INTEGER and INTEGER"},
        {goal(with_op("Exp_Comparison", "=", x)), "should hold 2 elements, but holds 1"},
        {goal(x), "expected a predicate, found <Id>"},
        {goal(compare(x, "=", R"(<Integer_Literal value="1e3"/>)")), "`1e3` is not an integer"},
        {element("Hypothesis", element("Set", id("S", integers) + "<Enumerated_Values/>")),
         "an enumerated set needs a value"},
        {"<Simple_Goal/>", "has no <Goal>"},
        {"<Simple_Gaol/>", "<Simple_Gaol> cannot stand in <Proof_Obligation>"},
    }));
    const Read read(document(group("Faulty", fault) + group("Sound", goal(positive))));
    CHECK_THAT(read.error(), Catch::StartsWith("3: ") && Contains(message));
    REQUIRE(read.groups.size() == 1);
    CHECK(read.groups[0].name == "Sound");
}

TEST_CASE("What is no .pog file is refused", "[pog]") {
    const string whole = document(group("Sound", goal(positive)));
    for (std::size_t size = 1; size < whole.size(); size += 7) {
        const Read read(whole.substr(0, size));
        CHECK((read.groups.empty() && read.errors.size() == 1));
    }
    CHECK_THAT(Read(whole.substr(0, whole.size() / 2)).error(), Contains("cut short"));
    CHECK_THAT(Read("<html><body/></html>").error(), Contains("its root element is <html>"));
    CHECK_THAT(Read("MACHINE M END").error(), Contains("no XML element"));
    CHECK_THAT(Read(whole + whole).error(), Contains("second root"));
    CHECK_THAT(Read(R"(<!DOCTYPE a [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>)" + whole).error(),
               Contains("DOCTYPE"));
}

TEST_CASE("Deep nesting and circular types are refused", "[pog]") {
    string deep;
    for (int i = 0; i < 5000; ++i) {
        deep += R"(<Unary_Pred op="not">)";
    }
    deep += positive;
    for (int i = 0; i < 5000; ++i) {
        deep += "</Unary_Pred>";
    }
    CHECK_THAT(verify_text(document(group("Deep", goal(deep))), "input.pog").errors.at(0).message,
               Contains("nested"));
    const string circular =
        R"(<RichTypesInfo><RichType id="0"><PowerSet arg="0"/></RichType></RichTypesInfo>)";
    CHECK_THAT(
        Read(document(group("Rich", goal(compare(R"(<Id value="y" richtypref="0"/>)", "=", x))) +
                      circular))
            .error(),
        Contains("contains itself"));
}

TEST_CASE("An empty set takes its type from its place, however deep it stands", "[pog]") {
    const string empty = "<EmptySet/>";
    const string r = id("r", relation);
    const auto listed = [](const string& items) { return with_op("Nary_Exp", "{", items); };
    const auto record = [](const string& field) {
        return element("Record", element("Record_Item", field, "label=\"rows\""));
    };
    CHECK(outcomes(document(group(
              "Nested",
              goal(compare(listed(binary(x, "|->", empty)), "=", listed(binary(x, "|->", r)))) +
                  goal(compare(unary("dom", empty), "<:", id("COLOUR", colours))) +
                  goal(compare(record(empty), "=", record(binary(r, "-s", r)))) +
                  goal(compare(r, ":", listed(empty + r)))))) == "RPPP");
}

TEST_CASE("The audit reads proof states from the file, or from the .pos beside it",
          "[pog][audit]") {
    const auto state = [](const char* text) {
        return fmt::format("<Proof_State proofState=\"{}\"/>", text);
    };
    const auto recorded = [&](const char* status, const char* text) {
        return element("Simple_Goal", "<Tag>Goal</Tag>" + state(text),
                       fmt::format("status=\"{}\"", status));
    };
    const TempFolder folder;
    const string path = folder.write(
        "M.pog", document(group("Op", goal(positive, state("Proved(Util)")) +
                                          goal(compare(x, "=", x), state("Unproved")))));
    const auto records = [&] {
        const report::ItemResult item = verify_file(path).items.at(0);
        CHECK(item.status == report::Status::Refuted);
        return fmt::format("{} {} {}", report::to_string(item.obligations.at(0).recorded),
                           report::to_string(item.obligations.at(1).recorded),
                           item.warnings.size());
    };
    CHECK(records() == "interactive open 0");
    CHECK_THAT(run_uriel({"verify", path}).out,
               Contains("REFUTED, but recorded as proved: 1 goal"));
    const string first = recorded("Unproved", "Unproved");
    folder.write("M.pos", element("Proof_Obligations",
                                  group("Op", first + recorded("Proved", "Proved(1)"))));
    CHECK(records() == "open automatic 0");
    folder.write("M.pos", element("Proof_Obligations", group("Op", first)));
    CHECK(records() == "interactive open 1");
}

TEST_CASE("A proof that needs the identity beyond the domain says so", "[pog]") {
    const string r = id("r", relation);
    const string loop = binary(x, "|->", x);
    const string in_domain = element("Hypothesis", compare(x, ":", unary("dom", r)));
    const string no_steps = binary(r, "iterate", number(0));
    const report::Report report = verify_text(
        document(group("Anywhere", goal(compare(loop, ":", unary("closure", r)))) +
                 group("Iterated", goal(compare(loop, ":", no_steps))) +
                 group("Assumed",
                       element("Hypothesis", compare(loop, "/:", no_steps)) + goal(positive)) +
                 group("Within", in_domain + goal(compare(loop, ":", unary("closure", r))))),
        "input.pog");
    CHECK(worst_status(report) == report::Status::Verified);
    for (const char* name : {"Anywhere", "Iterated", "Assumed"}) {
        CHECK_THAT(item_named(report, name).obligations.at(0).notes.at(0),
                   Contains("`dom(r)` only"));
    }
    CHECK(item_named(report, "Within").warnings.empty());
}

TEST_CASE("Shards share the goals of a group, and merge to the report of the whole",
          "[pog][shards]") {
    string goals;
    for (int limit = -4; limit < 5; ++limit) {
        goals += goal(compare(number(limit), "<", number(3)));
    }
    const TempFolder folder;
    const string path =
        folder.write("M.pog", document(group("Few", goal(positive)) + group("Many", goals)));
    std::vector<report::NamedReport> shards;
    for (const char* shard : {"1/3", "2/3", "3/3"}) {
        shards.push_back({shard, verify_file(path, {"--shard", shard})});
        CHECK(item_named(shards.back().report, "Many").steps.size() >= 2);
        CHECK(item_named(shards.back().report, "Many").steps.size() <= 4);
    }
    const auto timeless = [](const report::Report& report) {
        report::ItemResult item = item_named(report, "Many");
        std::ranges::for_each(item.obligations, [](auto& owed) { owed.seconds = 0; });
        return to_json(item);
    };
    CHECK(timeless(report::merge(shards)) == timeless(verify_file(path)));
    shards[0].report.items.back().steps.pop_back();
    CHECK_THROWS_WITH(report::merge(shards), Contains("hold 9 of the run's 10"));
}

TEST_CASE("A generated file may be larger than one that is written by hand", "[pog]") {
    CHECK(frontend::size_limit("M.pog") > frontend::max_file_bytes);
    CHECK(frontend::size_limit("M.BPO") == frontend::size_limit("M.pog"));
    CHECK(frontend::size_limit("M.angel") == frontend::max_file_bytes);
}

} // namespace uriel::tests
