// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_SCRIPT_PROGRAM_H
#define AOI_SCRIPT_PROGRAM_H

#include <filesystem>
#include <string>
#include <vector>

namespace aoi
{

/// A user's ns-3 script, ready to run.
struct ScriptProgram
{
    /// Build it, or take it from the cache. Throws an InputError.
    /// @param list a comma list of source files, or a program that is already built
    explicit ScriptProgram(const std::string& list);

    std::vector<std::string> files;
    std::filesystem::path executable;
    std::string digest; ///< of the user's code
    /// For a program that was built already: the library that lets us measure it, if any can.
    std::filesystem::path preload;
    bool isWatched{true}; ///< false if only its own helpers can give results
};

} // namespace aoi

#endif // AOI_SCRIPT_PROGRAM_H
