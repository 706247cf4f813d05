#include "cli/verify/proving.hpp"
#include "cli/verify/verification.hpp"
#include "driver/watch.hpp"

#include <iostream>

namespace uriel::cli {
namespace {

Exit run_verify(const Arguments& arguments) {
    const driver::Selection selection = selection_of(arguments);
    const Delivery delivery(arguments);
    const LongRun long_run{arguments.has("--progress"), arguments.has("--partial")};
    if (arguments.has("--watch")) {
        driver::watch(
            selection.paths,
            [&] { return verify(selection, proving_options(arguments), delivery, long_run).files; },
            [] { std::cerr << "Watching for changes; Ctrl-C stops.\n\n"; });
    }
    return verify(selection, proving_options(arguments), delivery, long_run).status;
}

} // namespace

Commands verify_commands() {
    const std::vector<Parameter> own = {
        {"--emit-smt", "Write each query to a folder as SMT-LIB; uses no cache", "DIR"},
        {"--certify", "Write a certificate of each proof to a folder; uses no cache", "DIR"},
        {"--shard", "Verify only the Kth of N equal parts, from 1", "K/N"},
        {"--progress", "Show progress on standard error, even when that is no terminal"},
        {"--partial", "When interrupted, still write the report, marked as partial"},
        {"--watch", "Verify again whenever a file is saved"},
    };
    return {{"verify", "Prove what files owe, and report what stands unproved",
             joined({selection_parameters(), delivery_parameters(), proving_parameters(), own}),
             run_verify}};
}

} // namespace uriel::cli
