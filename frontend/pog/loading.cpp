#include "frontend/pog/loading.hpp"

#include "frontend/pmm/loading.hpp"
#include "frontend/pog/proof_states.hpp"
#include "frontend/pog/reader.hpp"

namespace uriel::frontend::pog {

Loaded load_goals(const SourcePtr& source, const LoadOptions& options) {
    Loaded loaded;
    std::vector<engine::b::GoalGroup> groups = read(*source, loaded.errors, options.bounds);
    add_records(StatusFile(source->path(), ".pos", "Proof_Obligations", options, loaded), groups,
                loaded.errors.empty());
    const pmm::ComponentRules rules(source->path(), options, loaded);
    for (engine::b::GoalGroup& group : groups) {
        const engine::b::Fallback& fallback = rules.for_group(group.name);
        loaded.tasks.push_back(engine::b::task_of(std::move(group), source->path(), fallback));
    }
    return loaded;
}

} // namespace uriel::frontend::pog
