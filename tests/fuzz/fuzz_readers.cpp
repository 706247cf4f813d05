// A libFuzzer target for the reader that `--extension=angel`, `pog`, `pmm` or `smt2` names.
#include "frontend/load.hpp"
#include "report/text/diagnostics.hpp"

#include <cstdint>
#include <cstdlib>

namespace {

std::string fuzzed_name = "input.angel";

uriel::frontend::SourcePtr refuse_import(const std::string& path,
                                         uriel::frontend::Diagnostics& errors) {
    errors.push_back({path, {}, "no file is read while fuzzing"});
    return nullptr;
}

} // namespace

extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
    constexpr std::string_view flag = "--extension=";
    for (int i = 1; i < *argc; ++i) {
        if (const std::string word = (*argv)[i]; word.starts_with(flag)) {
            fuzzed_name = "input." + word.substr(flag.size());
        }
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace uriel::frontend;
    const auto source = std::make_shared<const SourceFile>(
        fuzzed_name, std::string_view(reinterpret_cast<const char*>(data), size));
    for (const Diagnostic& error : load(source, {.read_import = refuse_import}).errors) {
        if (error.position.line < 1 || error.position.column < 1 || error.message.empty()) {
            std::abort();
        }
        uriel::report::to_text(error);
    }
    return 0;
}
