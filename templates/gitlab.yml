verify:
  image: node:22
  variables:
    QUORATE_BASE: $CI_MERGE_REQUEST_DIFF_BASE_SHA
    QUORATE_CACHE_DIR: /tmp/quorate-cache
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    # Verdicts are cached on the default branch only: a cache written by an untrusted branch must not be used for a
    # required check.
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
      variables:
        QUORATE_CACHE_DIR: $CI_PROJECT_DIR/.quorate-cache
  cache:
    key: quorate-$CI_COMMIT_REF_SLUG
    paths: [.quorate-cache]
  script:
    - npm ci
    - bash node_modules/quorate/action/check.sh
  artifacts:
    when: always
    paths: [quorate-reports]
    reports:
      junit: quorate-reports/junit.xml
