using IcePipeline.Common;

namespace IcePipeline.Outputs.About;

/// <summary>The result's folder "about", which tells someone who has nothing else what the result is and how to make it again.</summary>
internal static class AboutFiles
{
    public const string Folder = "about";
    public const string ReadMe = $"{Folder}/README.md", Methods = $"{Folder}/methods.md", Bibliography = $"{Folder}/references.bib", Columns = $"{Folder}/columns.csv";
    public const string Run = $"{Folder}/run.json", Inputs = $"{Folder}/inputs";

    public static IReadOnlyList<string> All { get; } = [ReadMe, Methods, Bibliography, Columns, Run];

    /// <summary>Writes those that are for people.</summary>
    /// <param name="inputsNotKept">The side inputs that were too large to copy.</param>
    public static void Write(ResultFolder folder, RunAccount account, IEnumerable<string> inputsNotKept)
    {
        var missing = string.Concat(inputsNotKept.Select(input => $"\nThis input was too large to copy, and is needed where it was:\n\n    {PrintableText.Line(input)}\n"));
        folder.WriteText(ReadMe, $"""
            # {account.Subject}: a result of IcePipeline

            Open `report.html` in the folder above first. It has the map, the answer and how far to trust it.

            | in this folder | holds |
            | --- | --- |
            | `methods.md`, `references.bib` | A paragraph on how this result was made, and the works that it cites. |
            | `columns.csv` | The meaning and unit of every column of the tables. |
            | `run.json` | The request with all of its settings, and where each side input came from. |
            | `inputs/` | Copies of the model and of the side inputs, such as cores and stake records. The radar frames are not here. |

            ## The command

                {PrintableText.Line(account.CommandLine ?? RunAccount.NoCommandLine)}

            ## With icepipe

            RESULT is the folder above, wherever it now lies.

                icepipe status RESULT
                icepipe serve --root RESULT              # then choose Open at http://127.0.0.1:8080
                icepipe remake RESULT FRAMES --out NEW   # makes it again from the frames, and says how the two differ
            {missing}
            """.ReplaceLineEndings("\n"));
        folder.WriteText(Methods, $"# Methods\n\n{account.Methods}\n\n## References\n\n{string.Concat(account.References.Select(reference => $"- {reference.InFull}\n"))}");
        folder.WriteText(Bibliography, $"% The works that methods.md cites.\n\n{string.Join('\n', account.References.Select(reference => reference.AsBibTeX()))}");
        folder.Tree.Write(Columns, stream => stream.Write(Assets.Read("columns.csv")));
    }
}
