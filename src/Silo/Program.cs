using System.CommandLine;

var root = new RootCommand("Traces snow layers in airborne radar echograms.");
return await root.Parse(args).InvokeAsync();
