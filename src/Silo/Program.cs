using IcePipeline.Client.Commands;
using IcePipeline.Silo;
using IcePipeline.Silo.Hosting;

return Supervisor.IsWanted(args) ? Supervisor.Run(args) : Work(args);

// Apart, so that a supervisor loads none of it.
static int Work(string[] args)
{
    Supervised.Attach();
    return CommandLine.RunAsync(CommandList.Create(), args, Console.Out, Console.Error).GetAwaiter().GetResult();
}
