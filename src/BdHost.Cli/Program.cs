using BdHost.Cli;
using BdHost.Hosting;

return CommandLine.Run(args, Terminal.Standard(), Installation.Current);
