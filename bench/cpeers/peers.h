typedef struct peers peers;

const char *peers_gmp_version(void);
const char *peers_ssl_version(void);

peers *peers_new(int count, const unsigned char *key, long key_len);
// Slots 0, 1 and 2 of a job are x, e and m.
void peers_set(peers *p, int job, int slot, const char *hex);
void peers_run(peers *p, int op);
// The caller frees the result.
char *peers_result(peers *p, int job, int op);
