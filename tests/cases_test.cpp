#include "driver/inputs.hpp"
#include "report/text/terminal.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/verify.hpp"

#include <filesystem>

#include <catch2/catch.hpp>

// A test for each file under `tests/cases` and `examples`, tagged with the names of its folders.
namespace uriel::tests {
namespace {

namespace fs = std::filesystem;

void check_case() {
    for (const std::string& unmet :
         unmet_expectations(source_path(Catch::getResultCapture().getCurrentTestName()))) {
        FAIL_CHECK(unmet);
    }
    SUCCEED();
}

void check_example() {
    const report::Report report =
        verify_file(source_path(Catch::getResultCapture().getCurrentTestName()));
    for (const frontend::Diagnostic& error : report.errors) {
        FAIL_CHECK(error.position.line << ": " << error.message);
    }
    for (const report::ItemResult& item : report.items) {
        INFO(report::to_text(item));
        CHECK(item.status == report::Status::Verified);
        for (const std::string& warning : item.warnings) {
            CHECK_THAT(warning,
                       !Catch::Contains("starts a comment") && !Catch::Contains("is a power"));
        }
    }
}

bool register_files(const std::string& folder, void (*check)()) {
    frontend::Diagnostics ignored;
    for (const std::string& path : driver::find_inputs({source_path(folder)}, ignored)) {
        const fs::path name = fs::path(path).lexically_relative(source_path(""));
        std::string tags;
        for (const fs::path& part : name.parent_path()) {
            tags += "[" + part.string() + "]";
        }
        const Catch::AutoReg registration(Catch::makeTestInvoker(check), CATCH_INTERNAL_LINEINFO,
                                          "", {name.string(), tags});
    }
    return true;
}

[[maybe_unused]] const bool registered =
    register_files("tests/cases", check_case) && register_files("examples", check_example);

} // namespace
} // namespace uriel::tests
