// Private to uriel: not installed.
#pragma once

#include "engine/program/declared.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace uriel::engine {

/// The code that a procedure, or a module's `initially`, has come to.
struct Body {
    Scope scope;
    Program code;      ///< without ghosts and assertions
    Program annotated; ///< code that was written, with them; else `skip`
    Program statement; ///< what it refines
    std::shared_ptr<const Correctness> correctness; ///< null unless it came by steps
    int line = 0;                                   ///< of its heading
};

/// An item whose steps have been taken.
struct Built {
    Item item;
    /// Of a module: that of `initially`, and then one for each procedure.
    std::vector<Body> bodies;
    /// Why they cannot be run. A module that is only a specification is complete all the same.
    std::optional<std::string> not_code;
};

/// An item that others rest on. Its steps are taken once, when it or a client first needs them.
class SharedItem {
public:
    using Build = std::function<Built(obligations::Prover&)>;

    /// `subsets` say that the subset types which it rests on have members.
    SharedItem(obligations::FactKind kind, std::string name, std::string file, Build build,
               std::vector<obligations::FactPtr> subsets = {});

    [[nodiscard]] std::shared_ptr<const Built> built(obligations::Prover& prover) const;
    /// It stands when all that the item's steps owe is proved. Whether they reach code is apart.
    [[nodiscard]] const obligations::FactPtr& fact() const { return fact_; }
    [[nodiscard]] const std::string& file() const { return file_; }

private:
    class Memo;
    std::shared_ptr<Memo> memo_;
    obligations::FactPtr fact_;
    std::string file_;
};

} // namespace uriel::engine
