AWKWARD_NAMES = {
    "My mine": "=HYPERLINK(1) & co",
    "North": "=1+1",
    "South": "南采场",
    "Crusher": "</script>",
    "Tip": "#N/A",
    "S1": "007",
    "Electric60": "'电动'/[60]: a type with a very long name",
    "Diesel60": "@diesel?",
}
