<?xml version="1.0" encoding="UTF-8"?>
<Transmission xmlns="urn:us:gov:treas:fms:BusinessTransaction:v4.3" xmlns:ns2="urn:us:gov:treas:fms:TRS:TradingPartner:v2.3" ID="7002" TransmissionTimestamp="2026-11-28T04:00:00" BusinessTransmissionCategory="Receivables" InputSystem="TRS" SequenceNumber="1" TotalAmount="50410.75" TotalCount="4">
  <Summary ID="V-ACH" SummaryDate="2026-11-24" SummaryNumber="000101" SummaryType="215" TotalAmount="1955.5" TotalCount="3" DepositDate="2026-11-24" IsCredit="1">
    <AccountClassification ID="C2" TreasuryAccountSymbolText="012X4085000" IsCredit="1">
      <TreasuryAccountSymbol AgencyIdentifier="012" AvailabilityTypeCode="X" MainAccountCode="4085" Sub-accountCode="000"/>
      <BusinessEventType BusinessEventTypeCode="COLL"/>
      <Classification Amount="1955.5"/>
    </AccountClassification>
    <Agency AgencyLocationCode="12000001"/>
    <TransmissionSubmitterDetail InputSystem="ACH CG"/>
    <TradingPartnerExtensions ID="V-ACH">
      <TradingPartnerExtension ID="V-ACH">
        <ns2:TRS_TradingPartner_Agreement>
          <ns2:TRS_Summary ID="V-ACH" BusinessDate="2026-11-24"/>
        </ns2:TRS_TradingPartner_Agreement>
      </TradingPartnerExtension>
    </TradingPartnerExtensions>
  </Summary>
  <Summary ID="V-WIRE" SummaryDate="2026-11-25" SummaryNumber="000102" SummaryType="215" TotalAmount="48000" TotalCount="1" IsCredit="1">
    <Agency AgencyLocationCode="12000002"/>
    <TransmissionSubmitterDetail InputSystem="Fedwire CG"/>
    <TradingPartnerExtensions ID="V-WIRE">
      <TradingPartnerExtension ID="V-WIRE">
        <ns2:TRS_TradingPartner_Agreement>
          <ns2:TRS_Summary ID="V-WIRE" BusinessDate="2026-11-25"/>
        </ns2:TRS_TradingPartner_Agreement>
      </TradingPartnerExtension>
    </TradingPartnerExtensions>
  </Summary>
  <Summary ID="V-CARD" SummaryDate="2026-11-27" SummaryNumber="000103" SummaryType="5515" TotalAmount="30.25" TotalCount="1" IsCredit="0">
    <Agency AgencyLocationCode="12000001"/>
    <TransmissionSubmitterDetail InputSystem="Card Acquiring Service"/>
    <TradingPartnerExtensions ID="V-CARD">
      <TradingPartnerExtension ID="V-CARD">
        <ns2:TRS_TradingPartner_Agreement>
          <ns2:TRS_Summary ID="V-CARD" BusinessDate="2026-11-27"/>
        </ns2:TRS_TradingPartner_Agreement>
      </TradingPartnerExtension>
    </TradingPartnerExtensions>
  </Summary>
  <Summary ID="V-COUNTER" SummaryDate="2026-11-25" SummaryNumber="000104" SummaryType="215" TotalAmount="425" TotalCount="2" IsCredit="1">
    <Agency AgencyLocationCode="12000002">
      <CashFlowReference CashFlowName="Counter receipts" CashFlowIdentifier="1200000201"/>
    </Agency>
    <BankInfo BankName="Example Depositary" RoutingNumber="101999007"/>
    <FinancialReportingDetails IsForeignCheck="0">
      <GovernmentDepositAccount CashlinkAccountNumber="004400"/>
      <OriginalSummaryReference SummaryDate="2026-11-20" SummaryNumber="000097"/>
      <FiscalDateDetail FiscalYear="2027" FiscalMonth="--02"/>
    </FinancialReportingDetails>
    <TransmissionSubmitterDetail InputSystem="TGAnet"/>
    <TradingPartnerExtensions ID="V-COUNTER">
      <TradingPartnerExtension ID="V-COUNTER">
        <ns2:TRS_TradingPartner_Agreement>
          <ns2:TRS_Summary ID="V-COUNTER" BusinessDate="2026-11-27">
            <ns2:OrganizationStructureCollection Count="1">
              <ns2:OrganizationCode OrganizationCodeLevel="1">Finance</ns2:OrganizationCode>
            </ns2:OrganizationStructureCollection>
          </ns2:TRS_Summary>
        </ns2:TRS_TradingPartner_Agreement>
      </TradingPartnerExtension>
    </TradingPartnerExtensions>
  </Summary>
</Transmission>
