#pragma once

#include "obligations/cache/verdict_table.hpp"
#include "obligations/prover.hpp"

#include <condition_variable>
#include <mutex>
#include <thread>
#include <unordered_map>

namespace uriel::obligations {

/// Keeps verdicts in a folder that several runs may share. No fault of the file's reaches the
/// caller: it costs a miss and a warning. What is kept is on disk within a tenth of a second.
class VerdictCache final : public VerdictStore {
public:
    /// `$XDG_CACHE_HOME/uriel` or `~/.cache/uriel`; empty when neither variable is set.
    static std::string default_folder();

    explicit VerdictCache(std::string folder);
    ~VerdictCache() override;

    std::optional<std::string> find(const std::string& key) override;
    void keep(const std::string& key, const std::string& record) override;

    void flush();
    [[nodiscard]] std::vector<std::string> warnings() const;

private:
    void open();
    void write_pending();
    void recover_from(const CacheFault& fault);

    const std::string folder_;
    mutable std::mutex lock_;
    std::optional<VerdictTable> table_;
    bool writable_ = true;
    bool renewed_ = false;
    std::unordered_map<std::string, std::string> unwritten_; // by the key's digest
    std::vector<std::string> used_;
    std::vector<std::string> warnings_;

    bool closing_ = false;
    std::condition_variable closed_;
    std::thread writer_;
};

} // namespace uriel::obligations
