#include "obligations/cache/verdict_cache.hpp"

#include "obligations/cache/digest.hpp"

#include <chrono>
#include <cstdlib>

#include <fmt/core.h>

namespace uriel::obligations {

std::string VerdictCache::default_folder() {
    if (const char* base = std::getenv("XDG_CACHE_HOME"); base != nullptr && *base == '/') {
        return std::string(base) + "/uriel";
    }
    const char* home = std::getenv("HOME");
    return home != nullptr && *home != '\0' ? std::string(home) + "/.cache/uriel" : "";
}

VerdictCache::VerdictCache(std::string folder) : folder_(std::move(folder)) {
    open();
    // One transaction for many verdicts keeps the file's lock free for other runs.
    writer_ = std::thread([this] {
        std::unique_lock guard(lock_);
        while (
            !closed_.wait_for(guard, std::chrono::milliseconds(100), [this] { return closing_; })) {
            write_pending();
        }
    });
}

VerdictCache::~VerdictCache() {
    {
        const std::scoped_lock guard(lock_);
        closing_ = true;
        write_pending();
    }
    closed_.notify_all();
    writer_.join();
}

std::optional<std::string> VerdictCache::find(const std::string& key) {
    const std::string hash = digest(key);
    const std::scoped_lock guard(lock_);
    if (const auto recent = unwritten_.find(hash); recent != unwritten_.end()) {
        return recent->second;
    }
    try {
        if (auto row = table_ ? table_->find(hash) : std::nullopt) {
            if (writable_ && row->last_used < VerdictTable::today()) {
                used_.push_back(hash);
            }
            return std::move(row->record);
        }
    } catch (const CacheFault& fault) {
        recover_from(fault);
    }
    return std::nullopt;
}

void VerdictCache::keep(const std::string& key, const std::string& record) {
    const std::string hash = digest(key);
    const std::scoped_lock guard(lock_);
    if (table_ && writable_) {
        unwritten_[hash] = record;
    }
}

void VerdictCache::flush() {
    const std::scoped_lock guard(lock_);
    write_pending();
}

std::vector<std::string> VerdictCache::warnings() const {
    const std::scoped_lock guard(lock_);
    return warnings_;
}

void VerdictCache::open() {
    try {
        table_.emplace(folder_);
    } catch (const CacheFault& fault) {
        recover_from(fault);
    }
}

void VerdictCache::write_pending() {
    while (table_ && writable_ && !(unwritten_.empty() && used_.empty())) {
        try {
            table_->begin();
            for (const auto& [hash, record] : unwritten_) {
                table_->put(hash, record);
            }
            for (const std::string& hash : used_) {
                table_->touch(hash);
            }
            table_->commit();
            unwritten_.clear();
            used_.clear();
        } catch (const CacheFault& fault) {
            table_->roll_back();
            recover_from(fault);
        }
    }
}

/// Each recovery gives something up, so a lasting fault ends in no cache at all.
void VerdictCache::recover_from(const CacheFault& fault) {
    const auto warn = [&](std::string_view state, std::string_view remedy) {
        warnings_.push_back(
            fmt::format("the cache in {} {} ({}); {}", folder_, state, fault.what(), remedy));
    };
    if (fault.kind() == CacheFault::Kind::Unwritable && table_ && writable_) {
        writable_ = false;
        warn("cannot be written", "new verdicts are not kept");
        return;
    }
    table_.reset();
    if (fault.kind() != CacheFault::Kind::Corrupt || renewed_) {
        warn("cannot be used", "going on without it");
        return;
    }
    renewed_ = true;
    warn("is corrupt", "starting it afresh");
    try {
        VerdictTable::destroy(folder_);
        open();
    } catch (const CacheFault& again) {
        recover_from(again);
    }
}

} // namespace uriel::obligations
