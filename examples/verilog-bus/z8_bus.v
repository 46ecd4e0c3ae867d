// The external bus of a Z8 at 8 MHz, with a RAM. It writes four bytes and reads them back.
// The planted fault: the third write puts its data out late. Define FIXED to remove it.
`timescale 1ns / 1ns

module z8_bus;
    reg AS_n = 1, DS_n = 1, RW = 1;
    reg [7:0] A_high = 0, chip_out = 0, ram_out = 0, latched = 0;
    reg chip_drives = 0, ram_drives = 0;
    reg [7:0] ram[0:255];

    wire [15:8] A = A_high;
    wire [7:0] AD = chip_drives ? chip_out : ram_drives ? ram_out : 8'hzz;

    // One machine cycle: six crystal periods of 125 ns.
    task cycle(input write, input [15:0] address, input [7:0] data, input integer late);
        begin
            AS_n = 0;
            #10 {A_high, chip_out, chip_drives, RW} = {address, 1'b1, !write};
            #115 AS_n = 1;
            latched = AD;
            if (write) begin
                #(125 + late) chip_out = data;
                #(125 - late) DS_n = 0;
                #250 DS_n = 1;
                ram[latched] = AD;
                #110 chip_drives = 0;
                #15;
            end else begin
                #101 chip_drives = 0;
                #24 DS_n = 0;
                #120 {ram_out, ram_drives} = {ram[latched], 1'b1};
                #255 DS_n = 1;
                #20 ram_drives = 0;
                #105;
            end
        end
    endtask

`ifdef FIXED
    localparam LATE = 0;
`else
    localparam LATE = 90;
`endif

    reg [7:0] i;
    initial begin
        $dumpfile("bus.vcd");
        $dumpvars(0, AS_n, DS_n, RW, A, AD);
        #500;
        for (i = 0; i < 4; i = i + 1) cycle(1, {8'h20, i}, 8'hA0 + i, i == 2 ? LATE : 0);
        for (i = 0; i < 4; i = i + 1) cycle(0, {8'h20, i}, 0, 0);
        #500 $finish;
    end
endmodule
