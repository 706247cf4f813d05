#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"

#include <filesystem>

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>

namespace uriel::tests {
namespace {

namespace fs = std::filesystem;
using Catch::Contains;

constexpr const char* sheet = R"(const n : N
exercise next marks 2 var x : Z spec x : [x > n] end
exercise twice marks 1.5 var x : Z spec x : [x = 2 * n] end
)";
constexpr const char* answers = R"(
solution next step law assign(x := n + 1) end
solution twice step law assign(x := n + n) end
)";

class Class {
public:
    Class() { folder_.write("teacher/sheet.angel", sheet); }

    void write(const std::string& name, const std::string& text) const {
        folder_.write(name, text);
    }
    void hand_in(const std::string& name, const std::string& import) const {
        write(name, "import \"" + import + "\"" + answers);
    }
    [[nodiscard]] fs::path path(const std::string& name) const {
        return fs::path(folder_.path()) / name;
    }

    [[nodiscard]] Finished grade(std::vector<std::string> words) const {
        words.insert(words.begin(), {"grade", "teacher/sheet.angel"});
        return run_uriel(words, {.folder = folder_.path()});
    }

    /// "file exercise status marks" for each row.
    [[nodiscard]] std::vector<std::string> rows(std::vector<std::string> words) const {
        words.insert(words.end(), {"--format", "json"});
        std::vector<std::string> found;
        const auto all = nlohmann::json::parse(grade(words).out);
        for (const auto& row : all.at("grades")) {
            found.push_back(row.at("file").get<std::string>() + " " +
                            row.at("exercise").get<std::string>() + " " +
                            row.at("status").get<std::string>() + " " + row.at("marks").dump());
        }
        return found;
    }

private:
    TempFolder folder_;
};

using Rows = std::vector<std::string>;

TEST_CASE("Only honest solutions earn marks", "[grade]") {
    const Finished done =
        run_uriel({"grade", source_path("tests/cli/grading/exercise.angel"),
                   source_path("tests/cli/grading/submissions"), "--format", "json"});
    CHECK(done.status == 1);
    const auto rows = nlohmann::json::parse(done.out).at("grades");
    REQUIRE(rows.size() == 14);
    for (const auto& row : rows) {
        INFO(row.dump());
        const std::string file = row.at("file");
        const bool is_honest = file.contains("honest_");
        CHECK(row.at("marks") == (is_honest ? 5 : 0));
        CHECK((row.at("status") == "verified") == is_honest);
        CHECK(row.at("reason").get<std::string>().empty() == is_honest);
        CHECK((!file.contains("cheat_hole") || row.at("status") == "failed"));
    }
}

TEST_CASE("The teacher's copy stands for whatever is imported in its place", "[grade]") {
    const Class course;
    const std::string easier =
        "const n : N where n = 0\nexercise next var x : Z spec x : [true] end";
    course.hand_in("ann/work.angel", "sheet.angel");
    course.write("ann/sheet.angel", easier);
    course.hand_in("bob/work.angel", "../downloads/week 1.angel");
    course.write("cal/copy.angel", easier);
    course.write("cal/work.angel",
                 "import \"copy.angel\" solution next step law assign(x := 1) end");
    CHECK(course.rows({"ann", "bob", "cal"}) ==
          Rows{"ann/work.angel next verified 2", "ann/work.angel twice verified 1.5",
               "bob/work.angel next verified 2", "bob/work.angel twice verified 1.5",
               "cal/work.angel next refuted 0", "cal/work.angel twice missing 0"});
    CHECK(course.grade({"ann", "bob"}).status == 0);
}

TEST_CASE("A submission reads nothing outside its folder", "[grade]") {
    const Class course;
    course.write("teacher/model.angel", "Tactic answer() law assign(x := n + 1) end secret");
    course.hand_in("teacher/answers.angel", "sheet.angel");
    const std::string uses = " solution next step tactic answer() end";
    course.write("in/direct.angel",
                 R"(import "sheet.angel" import "../teacher/model.angel")" + uses);
    course.write("in/linked.angel", R"(import "sheet.angel" import "link")" + uses);
    fs::create_symlink(course.path("teacher/model.angel"), course.path("in/link"));
    fs::create_symlink(course.path("teacher/answers.angel"), course.path("in/whole.angel"));
    const std::string csv = course.grade({"in", "--format", "csv"}).out;
    CHECK_THAT(csv, !Contains("verified") && !Contains("secret"));
    CHECK_THAT(csv, Contains("in/whole.angel,next,error,0") && Contains("outside the submission"));
}

TEST_CASE("A link does not take the row of the submission that it leads to", "[grade]") {
    const Class course;
    course.hand_in("in/zoe/work.angel", "sheet.angel");
    fs::create_directory(course.path("in/abe"));
    fs::create_symlink(course.path("in/zoe/work.angel"), course.path("in/abe/work.angel"));
    CHECK(course.rows({"in"}) ==
          Rows{"in/abe/work.angel next error 0", "in/abe/work.angel twice error 0",
               "in/zoe/work.angel next verified 2", "in/zoe/work.angel twice verified 1.5"});
}

TEST_CASE("A bad submission costs only its own row", "[grade]") {
    const Class course;
    course.write("binary.angel", std::string("\0\1\2\3", 4));
    course.write("typo.angel", "import \"sheet.angel\"\nsolution next step law asign(x := 1) end\n"
                               "solution twice step law assign(x := n + n) end");
    // True, and far beyond the prover.
    course.write("slow.angel", R"(import "sheet.angel"
solution next step law strPost(x = n + 1) step law assign(x := n + 1)
  proof have forall a, b, c : N | a > 0 & b > 0 @ a ^ 3 + b ^ 3 /= c ^ 3 end
end
solution twice step law assign(x := n + n) end)");
    CHECK(course.rows({"none.angel", "binary.angel", "typo.angel", "slow.angel", "--limit", "2",
                       "--timeout", "1000"}) ==
          Rows{"none.angel next missing 0", "none.angel twice missing 0",
               "binary.angel next error 0", "binary.angel twice error 0", "typo.angel next error 0",
               "typo.angel twice verified 1.5", "slow.angel next unproved 0",
               "slow.angel twice verified 1.5"});
}

TEST_CASE("What students write stays text in a spreadsheet and in XML", "[grade]") {
    const Class course;
    const std::string name = "=1+1,\"<b>\".angel";
    course.hand_in(name, "sheet.angel");
    CHECK(course.grade({name, "--format", "csv"}).out ==
          "file,exercise,status,marks,reason\n"
          "\"'=1+1,\"\"<b>\"\".angel\",next,verified,2,\n"
          "\"'=1+1,\"\"<b>\"\".angel\",twice,verified,1.5,\n");
    pugi::xml_document document;
    REQUIRE(document.load_string(course.grade({name, "none", "--format", "junit"}).out.c_str()));
    CHECK(document.child("testsuites").attribute("tests").as_int() == 4);
    CHECK(document.child("testsuites").attribute("failures").as_int() == 2);
}

TEST_CASE("A sheet that is in error grades nothing", "[grade]") {
    const Class course;
    course.write("teacher/sheet.angel", "exercise next code uses f spec skip end");
    const Finished done = course.grade({"none.angel"});
    CHECK(done.status == 2);
    CHECK(done.out.empty());
    CHECK_THAT(done.err, Contains("sheet.angel:1:25: error: unknown function `f`"));
}

} // namespace
} // namespace uriel::tests
