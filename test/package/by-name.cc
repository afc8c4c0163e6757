// SPDX-License-Identifier: GPL-2.0-only

// For `./run script`: counts the given types that exist, and tells it through ns-3's logging.

#include "ns3/command-line.h"
#include "ns3/log.h"
#include "ns3/type-id.h"

#include <sstream>

int
main(int argc, char** argv)
{
    std::string types;
    ns3::CommandLine line(__FILE__);
    line.AddValue("types", "Names of TypeIds, with commas between them", types);
    line.Parse(argc, argv);

    int found = 0;
    std::istringstream names(types);
    for (std::string name; std::getline(names, name, ',');)
    {
        ns3::TypeId type;
        found += ns3::TypeId::LookupByNameFailSafe(name, &type) ? 1 : 0;
    }
    NS_LOG_UNCOND("found " << found);
}
