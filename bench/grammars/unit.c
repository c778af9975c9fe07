struct queueN { int head, tail; unsigned long counts[64]; struct queueN *next; };

static int limitN = 4096;

int pushN(struct queueN *queue, unsigned long amount)
{
    int slot, spins = 0;
    if (queue == 0 || queue->tail - queue->head >= limitN) {
        return -1;
    }
    for (slot = queue->head; slot < queue->tail; slot++) {
        queue->counts[slot % 64] += amount / 3 + (spins << 2);
        while (queue->next != 0 && spins < 10) {
            spins = spins + report("waiting for slot %d\n", slot, 0.25);
        }
    }
    switch (spins) {
    case 0: break;
    default: queue->tail = spins > 5 ? slot : queue->tail + 1;
    }
    return queue->tail;
}
