from boundbook.catalog.cli import main

main()
