<?xml version="1.0" encoding="UTF-8"?>
<Transmission xmlns="urn:us:gov:treas:fms:BusinessTransaction:v4.3" ID="71" TransmissionTimestamp="2026-11-18T01:00:00" BusinessTransmissionCategory="Receivables" InputSystem="TRS" SequenceNumber="1" TotalAmount="275" TotalCount="1">
  <Summary ID="VOUCHER-71" SummaryDate="2026-11-17" SummaryNumber="000771" SummaryType="215" TotalAmount="275" TotalCount="1" IsCredit="1">
    <Batch ID="1">
      <BusinessTransaction ID="FEE-71">
        <FinancialTransaction ID="FEE-71-A" Status="Settled" FinancialTransactionType="Collection" IsCredit="1">
          <Payment Amount="275"/>
        </FinancialTransaction>
      </BusinessTransaction>
    </Batch>
    <TransmissionSubmitterDetail InputSystem="ECP"/>
  </Summary>
</Transmission>
