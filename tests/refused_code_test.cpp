// Programs that the compiler must refuse, each beside a twin that it takes.
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

using namespace uriel::tests;

namespace {

/// The folder's headers take the place of the project's.
Finished compile(const TempFolder& folder, const std::string& file) {
    return run({URIEL_COMPILER, "-std=c++20", "-fsyntax-only", "-I" + folder.path(),
                "-I" + source_path(""), file});
}

std::size_t count(const std::string& text, const std::string& word) {
    std::size_t found = 0;
    for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word, at + 1)) {
        ++found;
    }
    return found;
}

} // namespace

TEST_CASE("A file outside the kernel cannot make a theorem or a countermodel", "[kernel]") {
    const TempFolder folder;
    const std::string head = "#include \"obligations/kernel/countermodel.hpp\"\n#include "
                             "\"obligations/kernel/rules.hpp\"\n"
                             "using namespace uriel::obligations::kernel;\n";
    REQUIRE(compile(folder, folder.write("honest.cpp",
                                         head + "auto f(Sequent s) { return Rules::assume(s); }\n"))
                .status == 0);

    const std::vector<std::string> forgeries{
        "Theorem a(Sequent s) { return Theorem(s, Trace()); }",
        "Theorem b() { return Theorem(); }",
        "void c(Theorem t, Sequent s) { t.sequent_ = s; }",
        "void d(Theorem t, Sequent s) { t.sequent().goal = s.goal; }",
        "struct E : Theorem { E(Sequent s) : Theorem(s, Trace()) {} };",
        "Inference f(Sequent s) { return Inference(s, Step(), {}); }",
        "void g(Inference i) { i.premises_.clear(); }",
        "Countermodel h(Sequent s) { return Countermodel(s, 0, {}, \"\"); }",
    };
    std::string text = head;
    for (const std::string& forgery : forgeries) {
        text += forgery + "\n";
    }
    const Finished refused = compile(folder, folder.write("forged.cpp", text));
    for (std::size_t line = 4; line < 4 + forgeries.size(); ++line) {
        INFO(forgeries[line - 4]);
        CHECK(count(refused.err, "forged.cpp:" + std::to_string(line) + ":") > 0);
    }
}

TEST_CASE("An operator without its row does not compile", "[operators]") {
    const auto [header, last, table_file] = GENERATE(table<std::string, std::string, std::string>({
        {"logic/terms/term.hpp", "    Local,", "logic/terms/operator_table.cpp"},
        {"logic/sets/operators.hpp", "    Named,", "logic/sets/operators.cpp"},
    }));
    const TempFolder folder;
    std::string text = read_file(source_path(header));
    folder.write(header, text);
    REQUIRE(compile(folder, source_path(table_file)).status == 0);
    folder.write(header, text.insert(text.find(last) + last.size(), " Newcomer,"));
    const Finished refused = compile(folder, source_path(table_file));
    CHECK(refused.status != 0);
    CHECK_THAT(refused.err, Catch::Contains("Newcomer"));
}
