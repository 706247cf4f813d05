#include "cli/verify/proving.hpp"
#include "cli/verify/verification.hpp"
#include "obligations/certificates/checker.hpp"

#include <filesystem>

namespace uriel::cli {
namespace {

Exit run_check(const Arguments& arguments) {
    const std::string folder = arguments.text("--certificates");
    if (std::error_code ignored; !std::filesystem::is_directory(folder, ignored)) {
        throw UsageError(
            folder.empty()
                ? "--certificates DIR is required: `uriel verify --certify DIR` writes that folder"
                : "--certificates: " + folder + " is no folder");
    }
    driver::Selection selection = selection_of(arguments);
    selection.options.certificates = folder;
    const Delivery delivery(arguments);
    driver::ProvingOptions options =
        proving_options(arguments, [folder](obligations::ProverOptions given) {
            return obligations::make_checker(std::move(given), folder);
        });
    options.cache_folder.clear();
    return verify(selection, options, delivery).status;
}

} // namespace

Commands check_commands() {
    const std::vector<Parameter> own = {
        {"--certificates", "The folder that `verify --certify` wrote", "DIR"},
        {"--timeout", "The time allowed for one certificate", "SECONDS", "10"},
        {"--jobs", "How many to check at once (default: one a processor)", "N"},
        {"--solver",
         "`both`: ask the solver that proved each leaf. `cvc5`: ask the other too, and have cvc5 "
         "check its proofs. `z3`: ask Z3 alone",
         "NAME",
         "both",
         {"z3", "cvc5", "both"}},
        {"--shard", "Check only the Kth of N equal parts, from 1", "K/N"},
    };
    return {{"check", "Replay the certificates of what files owe, with no search",
             joined({selection_parameters(), delivery_parameters(), own}), run_check}};
}

} // namespace uriel::cli
