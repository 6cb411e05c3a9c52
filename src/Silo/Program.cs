using IcePipeline.Client.Commands;
using IcePipeline.Silo;

return await CommandLine.RunAsync(CommandList.Create(), args, Console.Out, Console.Error);
