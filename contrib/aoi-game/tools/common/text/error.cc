// SPDX-License-Identifier: GPL-2.0-only

#include "text/error.h"

#include "text/text.h"

#include "ns3/aoi-result-folder.h"

#include <iostream>

namespace aoi
{
void
PrintNote(const std::string& message)
{
    std::cerr << "aoi-game: " + Printable(message) + '\n';
}

void
PrintWarning(const std::string& message)
{
    PrintNote("warning: " + message);
}

int
ReportCurrentException()
{
    try
    {
        throw;
    }
    catch (const InputError& error)
    {
        PrintNote(error.what());
        return EXIT_BAD_INPUT;
    }
    catch (const ns3::AoiFolderRefusal& error)
    {
        PrintNote(std::string("--out: ") + error.what());
        return EXIT_BAD_INPUT;
    }
    catch (const std::bad_alloc&)
    {
        PrintNote("out of memory");
    }
    catch (const std::exception& error)
    {
        PrintNote(error.what());
    }
    return EXIT_FAILURE;
}
} // namespace aoi
