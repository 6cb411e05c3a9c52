#nullable enable
using System;
using System.Collections.Generic;
using System.IO;
using System.Text;

/// <summary>Copies a 64-bit ELF library, giving its need for GLIBCXX_3.4.32 the hash and name of GLIBCXX_3.4.</summary>
public sealed class RelaxGlibcxxNeed : Microsoft.Build.Utilities.Task
{
    private const uint VersionNeedsSection = 0x6ffffffe;

    public string Source { get; set; } = "";

    public string Destination { get; set; } = "";

    public override bool Execute()
    {
        var elf = File.ReadAllBytes(Source);
        var needs = VersionNeeds(elf);
        if (needs.TryGetValue("GLIBCXX_3.4.32", out var tooNew))
        {
            var baseline = needs["GLIBCXX_3.4"];
            Array.Copy(elf, baseline, elf, tooNew, 4); // vna_hash
            Array.Copy(elf, baseline + 8, elf, tooNew + 8, 4); // vna_name
        }

        // The build takes an existing file as done, so it must never be half written.
        File.WriteAllBytes(Destination + ".partial", elf);
        File.Move(Destination + ".partial", Destination);
        return true;
    }

    /// <summary>The file offset of each Elf64_Vernaux entry, by version name.</summary>
    private static Dictionary<string, int> VersionNeeds(byte[] elf)
    {
        int Int(int at) => BitConverter.ToInt32(elf, at);
        int Short(int at) => BitConverter.ToUInt16(elf, at);
        int Section(int index) => Int(0x28) + index * Short(0x3a);

        var needs = new Dictionary<string, int>();
        for (var index = 0; index < Short(0x3c); index++)
        {
            var section = Section(index);
            if (Int(section + 4) != VersionNeedsSection)
            {
                continue;
            }

            var strings = Int(Section(Int(section + 0x28)) + 0x18);
            for (int library = Int(section + 0x18), libraries = Int(section + 0x2c); libraries > 0; libraries--, library += Int(library + 12))
            {
                for (int entry = library + Int(library + 8), entries = Short(library + 2); entries > 0; entries--, entry += Int(entry + 12))
                {
                    var name = strings + Int(entry + 8);
                    needs[Encoding.ASCII.GetString(elf, name, Array.IndexOf(elf, (byte)0, name) - name)] = entry;
                }
            }
        }

        return needs;
    }
}
