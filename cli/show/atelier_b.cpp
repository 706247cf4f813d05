#include "cli/show/atelier_b.hpp"

#include "cli/core/console.hpp"
#include "cli/verify/proving.hpp"
#include "cli/verify/verification.hpp"
#include "report/text/trace.hpp"

#include <algorithm>
#include <iostream>

namespace uriel::cli {

bool is_atelier_b(const std::string& path) {
    const std::string extension = frontend::extension_of(path);
    return extension == ".pog" || extension == ".pmm" || extension == ".bpo";
}

Exit show_atelier_b(const Arguments& arguments) {
    frontend::Loaded loaded = frontend::load(arguments.text("FILE"), load_options_of(arguments));
    print_errors(loaded.errors);
    if (arguments.has("NAME")) {
        const std::string name = arguments.text("NAME");
        std::erase_if(loaded.tasks, [&](const engine::Task& task) { return task.name != name; });
        if (loaded.tasks.empty() && loaded.errors.empty()) {
            throw UsageError(arguments.text("FILE") + " holds no item named `" + name + "`");
        }
    }
    driver::Proving proving(proving_options(arguments));
    report::Report report = driver::run_batch(driver::take_jobs(loaded), proving.prover());
    for (const report::ItemResult& item : report.items) {
        std::cout << report::printable(report::to_trace(item));
    }
    flush_output();
    print_errors(report.errors);
    for (const std::string& warning : proving.save()) {
        print_warning(warning);
    }
    return loaded.errors.empty() ? driver::exit_status(report) : Exit::BadInput;
}

} // namespace uriel::cli
