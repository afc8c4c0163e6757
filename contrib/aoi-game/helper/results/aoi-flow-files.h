// SPDX-License-Identifier: GPL-2.0-only

#ifndef AOI_FLOW_FILES_H
#define AOI_FLOW_FILES_H

#include "aoi-result-folder.h"

#include "ns3/aoi-flow-monitor.h"

namespace ns3
{
/// Write a flow monitor's results, as doc/files.md describes them, and commit the folder.
void AoiWriteFlowFiles(AoiFlowMonitor& monitor, AoiResultFolder& folder);
} // namespace ns3

#endif // AOI_FLOW_FILES_H
