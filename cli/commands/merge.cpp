#include "cli/verify/delivery.hpp"
#include "driver/report_files.hpp"

namespace uriel::cli {
namespace {

Exit run_merge(const Arguments& arguments) {
    const Delivery delivery(arguments);
    return deliver(driver::merge_reports(arguments.list("REPORT")), delivery);
}

} // namespace

Commands merge_commands() {
    const Parameter reports{.name = "REPORT",
                            .help = "The JSON report of each shard",
                            .required = true,
                            .repeats = true};
    return {{"merge", "Join the reports of shards into the report of the whole",
             joined({{reports}, delivery_parameters()}), run_merge}};
}

} // namespace uriel::cli
