#include "tests/support/paths.hpp"
#include "tests/support/verify.hpp"

#include <algorithm>
#include <filesystem>
#include <regex>
#include <sstream>

#include <catch2/catch.hpp>

// Runs the examples of each page of the manual, as `docs/architecture.md` describes.
namespace uriel::tests {
namespace {

namespace fs = std::filesystem;

struct Block {
    int line = 0;
    std::string language;
    std::string file_name;
    std::string text;
};

std::vector<Block> blocks_of(const std::string& page) {
    std::vector<Block> blocks;
    std::istringstream lines(page);
    bool inside = false;
    int number = 0;
    for (std::string line; std::getline(lines, line);) {
        ++number;
        if (line.starts_with("```") && (inside = !inside)) {
            blocks.push_back({number});
            std::istringstream(line.substr(3)) >> blocks.back().language >> blocks.back().file_name;
        } else if (inside) {
            blocks.back().text += line + "\n";
        }
    }
    return blocks;
}

/// Without what differs from run to run: times, and white space at the ends of lines.
std::string steady(const std::string& text) {
    static const std::regex time(R"(\b\d+(\.\d+)? m?s\b)");
    static const std::regex trailing(" +\n");
    const std::string lines =
        std::regex_replace(std::regex_replace(text, time, "TIME"), trailing, "\n");
    return lines.substr(0, lines.find_last_not_of('\n') + 1) + "\n";
}

/// In the pattern, `...` stands for any text, and a line of its own for any lines.
bool matches(const std::string& pattern, std::string_view text) {
    static const std::regex gap_line(R"((^|\n) *\.\.\.\n)");
    const std::string pieces = std::regex_replace(pattern, gap_line, "$1...");
    std::size_t start = 0;
    for (std::size_t gap = 0; (gap = pieces.find("...", start)) != std::string::npos;
         start = gap + 3) {
        const std::size_t found = text.find(pieces.substr(start, gap - start));
        if (found == std::string::npos || (start == 0 && found != 0)) {
            return false;
        }
        text.remove_prefix(found + gap - start);
    }
    return start == 0 ? text == pieces : text.ends_with(pieces.substr(start));
}

void check_session(const std::string& session, const TempFolder& folder) {
    REQUIRE(session.starts_with("$ "));
    for (std::size_t start = 0; start < session.size();) {
        const std::size_t command_end = session.find('\n', start);
        const std::size_t end = std::min(session.find("\n$ ", command_end), session.size() - 1) + 1;
        const std::string command = session.substr(start + 2, command_end - start - 2);
        const std::string shown = steady(session.substr(command_end + 1, end - command_end - 1));
        const std::string printed =
            steady(run({"sh", "-c", "exec 2>&1; " + command},
                       {folder.path(), {{"PATH", build_path("") + ":" + std::getenv("PATH")}}})
                       .out);
        INFO("$ " << command << "\nthe page shows:\n" << shown << "but it printed:\n" << printed);
        CHECK(matches(shown, printed));
        start = end;
    }
}

void check_links(const std::string& name, const std::string& page) {
    static const std::regex link(R"(\]\(([\w./-]+\.(md|json|png|svg|angel))(#[\w-]*)?\))");
    for (std::sregex_iterator next(page.begin(), page.end(), link), end; next != end; ++next) {
        INFO("a link to " << next->str(1));
        CHECK(fs::exists(fs::path(source_path(name)).parent_path() / next->str(1)));
    }
}

void check_page() {
    const std::string name = Catch::getResultCapture().getCurrentTestName();
    const std::string page = read_file(source_path(name));
    check_links(name, page);
    const TempFolder folder;
    for (const char* linked : {"examples", "library", "tests"}) {
        fs::create_directory_symlink(source_path(linked), folder.path(linked));
    }
    for (const Block& block : blocks_of(page)) {
        INFO(name << ":" << block.line);
        if (block.language == "console") {
            check_session(block.text, folder);
        } else if (block.language == "angel" || block.language == "pmm" ||
                   block.language == "smt2") {
            const std::string file =
                block.file_name.empty() ? "example." + block.language : block.file_name;
            for (const std::string& unmet : unmet_expectations(folder.write(file, block.text))) {
                FAIL_CHECK(unmet);
            }
        }
    }
}

bool register_pages() {
    std::vector<std::string> names = {"README.md"};
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(source_path("docs"), ignored)) {
        if (entry.path().extension() == ".md") {
            names.push_back("docs/" + entry.path().filename().string());
        }
    }
    for (const std::string& name : names) {
        const Catch::AutoReg registration(Catch::makeTestInvoker(check_page),
                                          CATCH_INTERNAL_LINEINFO, "", {name, "[docs]"});
    }
    return true;
}

[[maybe_unused]] const bool registered = register_pages();

TEST_CASE("An example's output must match but for its gaps", "[docs]") {
    CHECK(matches("a\n...\nz\n", "a\nb\nc\nz\n"));
    CHECK(matches("a\n...\nz\n", "a\nz\n"));
    CHECK(matches("x = ...\n", "x = 3\n"));
    CHECK_FALSE(matches("a\n...\nz\n", "b\na\nz\n"));
    CHECK_FALSE(matches("a\n...\nz\n", "a\nz\ny\n"));
    CHECK_FALSE(matches("a\n", "a\nb\n"));
}

} // namespace
} // namespace uriel::tests
