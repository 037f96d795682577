# Written by `guide key`. It holds hashes, not keys, so it can be kept in git.
version: 1
keys:
  - name: deck
    hash: sha256:81480ddbba711bf877829ecc6cc288c939f535c4848ce84e91f51059444cf751
    url: true
    created_at: 2026-12-20T08:53:05.969Z
  - name: narrow
    hash: sha256:b7cb925a2a4390e59cffd7084b7f2b44ef6132f320668e9030489b39b70cb1e5
    actions:
      - delete-draft
      - global-search
    hosts:
      - lab
    personas:
      - service
    created_at: 2026-12-20T08:53:06.358Z
  - name: lab
    hash: sha256:0c3637801cc61225b3fb13dec831a8512a488c784915b0d37076b5c3e5f89353
    agent: lab
    created_at: 2026-12-20T08:53:06.756Z
