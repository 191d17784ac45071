from symfilter.cli.app import main

main()
