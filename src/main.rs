fn main() -> std::process::ExitCode {
    mcc::cli::main()
}
