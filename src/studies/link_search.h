/* The search behind `solve link`. It finds the number of layers and the powers that give the most
 * throughput at the given block, fer and code. */
#ifndef ISILAB_SRC_STUDIES_LINK_SEARCH_H
#define ISILAB_SRC_STUDIES_LINK_SEARCH_H

#include "src/studies/study.h"

Status link_search_run(Job *job, const Settings *given);

#endif
