#include "driver/output.hpp"

#include "driver/status.hpp"

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <random>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

namespace uriel::driver {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const std::string& path, int code) {
    throw UsageError(fmt::format("cannot write {}: {}", path,
                                 std::generic_category().message(code == 0 ? EIO : code)));
}

/// A new file beside the target, which is removed unless it takes the target's place.
class Draft {
public:
    explicit Draft(const std::string& target) : name_(target) {
        std::error_code fault;
        target_ = fs::weakly_canonical(target, fault); // so that a symbolic link stays one
        if (fault) {
            refuse(name_, fault.value());
        }
        path_ = target_.parent_path() /
                fmt::format(".uriel-{}-{:x}.tmp", getpid(), std::random_device()());
        const std::scoped_lock guard(lock_);
        const int descriptor = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0) {
            refuse(name_, errno);
        }
        close(descriptor);
        current_ = path_;
    }
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft() { unlink(path_.c_str()); }

    [[nodiscard]] const fs::path& path() const { return path_; }

    void publish() const {
        std::error_code fault;
        if (const fs::file_status old = fs::status(target_, fault); !fault) {
            fs::permissions(path_, old.permissions(), fault);
        }
        if (fs::rename(path_, target_, fault); fault) {
            refuse(name_, fault.value());
        }
    }

    static void discard_current() {
        const std::scoped_lock guard(lock_);
        unlink(current_.c_str());
    }

private:
    static inline std::mutex lock_;
    static inline fs::path current_;

    std::string name_;
    fs::path target_;
    fs::path path_;
};

/// A device, a pipe or a file that is already open, such as `/dev/stdout`, cannot be replaced.
bool is_stream(const std::string& path) {
    std::error_code ignored;
    return fs::is_other(path, ignored) || path.starts_with("/dev/std") ||
           path.starts_with("/dev/fd/") || path.starts_with("/proc/");
}

void write_into(const fs::path& file, const std::string& name,
                const std::function<void(std::ostream&)>& write) {
    errno = 0;
    std::ofstream out(file, std::ios::binary);
    if (out) {
        write(out);
        out.close();
    }
    if (!out) {
        refuse(name, errno);
    }
}

} // namespace

void check_writable(const std::string& path) {
    std::error_code ignored;
    if (fs::is_directory(path, ignored) || path.ends_with('/')) {
        refuse(path, EISDIR);
    }
    if (access(path.c_str(), W_OK) != 0 && (errno != ENOENT || is_stream(path))) {
        refuse(path, errno);
    }
    if (!is_stream(path)) {
        const Draft trial(path);
    }
}

void write_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
    if (is_stream(path)) {
        write_into(path, path, write);
        return;
    }
    const Draft draft(path);
    write_into(draft.path(), path, write);
    draft.publish();
}

void discard_draft() {
    Draft::discard_current();
}

} // namespace uriel::driver
