#include "driver/status.hpp"

#include "report/results/results.hpp"

namespace uriel::driver {

Exit exit_status(const report::Report& report) {
    if (!report.errors.empty()) {
        return report.internal_error ? Exit::InternalError : Exit::BadInput;
    }
    return worst_status(report) == report::Status::Verified ? Exit::Success : Exit::NotVerified;
}

} // namespace uriel::driver
